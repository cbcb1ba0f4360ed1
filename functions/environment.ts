import { ENVIRONMENT } from './settings.js';

export function setting(name: keyof typeof ENVIRONMENT, fallback?: string): string {
  const value = process.env[ENVIRONMENT[name]] || fallback;
  if (value === undefined) {
    throw new Error(`${ENVIRONMENT[name]} is not set. The oneshape construct sets it on its functions.`);
  }
  return value;
}
