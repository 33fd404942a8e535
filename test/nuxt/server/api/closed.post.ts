export default defineEventHandler(() => {
  throw createError({ statusCode: 409, message: 'The year is closed' });
});
