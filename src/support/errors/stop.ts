/** A problem with settings or the command line: a stack trace would only hide the message. */
export function stopError(message: string): Error {
  const error = new Error(`jest-jupiter: ${message}`);
  error.stack = error.message;
  return error;
}
