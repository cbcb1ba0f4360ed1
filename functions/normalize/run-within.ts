import { createContext, Script } from 'node:vm';

const callWork = new Script('work()');
const scope = createContext({ work: undefined });

/**
 * Runs synchronous work, and gives false if it had to be broken off. Only a script's timeout can do
 * that. It costs one short-lived thread for each call, and runs no `finally` of the work.
 */
export function runWithin(milliseconds: number, work: () => void): boolean {
  scope.work = work;
  try {
    callWork.runInContext(scope, { timeout: Math.max(1, Math.ceil(milliseconds)) });
    return true;
  } catch (error) {
    if ((error as { code?: string } | null)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return false;
    throw error;
  } finally {
    scope.work = undefined;
  }
}
