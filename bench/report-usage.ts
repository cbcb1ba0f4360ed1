import { peakMegabytes } from './peak-memory.js';

/** Has a local function keep printing its peak memory, and the seconds of CPU that it has used since its process started. */
export function reportUsage(): void {
  if (!process.env.AWS_LAMBDA_FUNCTION_NAME) return;
  setInterval(() => {
    const { user, system } = process.cpuUsage();
    console.log(`usage ${peakMegabytes()} ${(user + system) / 1e6}`);
  }, 250).unref();
}
