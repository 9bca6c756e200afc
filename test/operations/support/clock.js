// Loaded before the command, it sets the date to NOW.
globalThis.Date = class extends Date {
  constructor(...parts) {
    super(...(parts.length > 0 ? parts : [process.env.NOW]));
  }
};
