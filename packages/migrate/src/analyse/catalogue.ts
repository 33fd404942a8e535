// What is known of class-validator's decorators.

export const VALIDATOR = 'class-validator';
export const TRANSFORMER = 'class-transformer';
export const BRIDGE = 'entt-models/bridge';
export const MAPPED_TYPES = /^@nestjs\/(swagger|mapped-types|graphql)$/;

/** The decorators by the count of their own arguments, which come before `{ each, message, groups }`. */
const BY_ARITY = [
  `Allow IsDefined IsOptional IsEmpty IsNotEmpty ValidateNested IsBoolean IsDate IsString IsInt IsArray IsObject
   IsPositive IsNegative ArrayNotEmpty IsLatLong IsLatitude IsLongitude IsAscii IsBIC IsBase32 IsBase58 IsBooleanString
   IsBtcAddress IsCreditCard IsDataURI IsEAN IsEthereumAddress IsFirebasePushId IsFullWidth IsHSL IsHalfWidth IsHexColor
   IsHexadecimal IsISIN IsISO31661Alpha2 IsISO31661Alpha3 IsISO31661Numeric IsISO4217CurrencyCode IsISO6391 IsISRC IsJSON
   IsJWT IsLocale IsLowercase IsMagnetURI IsMilitaryTime IsMimeType IsMongoId IsMultibyte IsOctal IsPort IsRFC3339
   IsSemVer IsSurrogatePair IsTimeZone IsUppercase IsVariableWidth`,
  `ValidateIf ValidateBy Equals NotEquals IsIn IsNotIn IsNumber IsEnum IsDivisibleBy Min Max MinDate MaxDate Contains
   NotContains MinLength MaxLength ArrayContains ArrayNotContains ArrayMinSize ArrayMaxSize IsInstance IsNotEmptyObject
   IsAlpha IsAlphanumeric IsBase64 IsCurrency IsDateString IsDecimal IsEmail IsFQDN IsHash IsIP IsISBN IsISO8601 IsISSN
   IsIdentityCard IsNumberString IsPassportNumber IsPhoneNumber IsPostalCode IsRgbColor IsStrongPassword IsTaxId IsUUID IsUrl`,
  'Length IsByteLength IsMobilePhone',
];

export const ARITIES = new Map(
  BY_ARITY.flatMap((names, arity) => names.split(/\s+/).map((name) => [name, arity])),
);

/** These take their options in one of two places. */
export const OVERLOADED = /^(Validate|Matches|ArrayUnique|IsMACAddress|IsIBAN)$/;

const RENAMED: Record<string, string> = {
  Contains: 'contains',
  IsBooleanString: 'isBoolean',
  IsDateString: 'isISO8601',
  IsISO4217CurrencyCode: 'isISO4217',
  IsNumberString: 'isNumeric',
  IsUrl: 'isURL',
};

const SAME_NAME = `Alpha Alphanumeric Ascii BIC Base32 Base58 Base64 BtcAddress CreditCard Currency DataURI Decimal EAN Email
  EthereumAddress FQDN FullWidth HSL HalfWidth Hash HexColor Hexadecimal IBAN IP ISBN ISIN ISO31661Alpha2 ISO31661Alpha3
  ISO31661Numeric ISO6391 ISO8601 ISRC ISSN IdentityCard JSON JWT LatLong Locale Lowercase MACAddress MagnetURI MimeType
  MobilePhone MongoId Multibyte Octal PassportNumber Port PostalCode RFC3339 RgbColor SemVer StrongPassword SurrogatePair
  UUID Uppercase VariableWidth`;

/** The decorators that hand text and their own arguments to a function of the `validator` package. */
export const TEXT_FUNCTIONS = new Map([
  ...SAME_NAME.split(/\s+/).map((name): [string, string] => [`Is${name}`, `is${name}`]),
  ...Object.entries(RENAMED),
]);

export type Kind = 'String' | 'Number' | 'Integer' | 'Boolean' | 'Date' | 'Object';

/** The decorators that say no more than a type does. */
export const TYPE_CHECKS = new Map<string, Kind>([
  ['IsString', 'String'],
  ['IsNumber', 'Number'],
  ['IsInt', 'Integer'],
  ['IsBoolean', 'Boolean'],
  ['IsDate', 'Date'],
  ['IsObject', 'Object'],
]);

/** The one kind of value that a decorator lets through, if there is one. */
export function kindRequiredBy(name: string): Kind | undefined {
  if (
    TEXT_FUNCTIONS.has(name) ||
    /^(M..Length|Length|Matches|NotContains|IsByteLength|IsPhoneNumber)$/.test(name)
  )
    return 'String';
  if (/^(Min|Max|IsPositive|IsNegative|IsDivisibleBy)$/.test(name)) return 'Number';
  return /^M..Date$/.test(name) ? 'Date' : TYPE_CHECKS.get(name);
}

export const LIST_CHECKS = /^(IsArray|Array\w+)$/;
