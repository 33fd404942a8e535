// typia's transformer resolves every call in every file. This gives it only typia's files.
// `tsp` in package.json repeats typia's own setting, which ts-patch now looks for there.
const { default: typia } = require('typia/lib/transform');

module.exports = (...settings) => {
  const factory = typia(...settings);
  return (context) => {
    const transform = factory(context);
    return (file) => (/from 'typia'/.test(file.text) ? transform(file) : file);
  };
};
