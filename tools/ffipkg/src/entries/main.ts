// The command's entry. The worker is started first, so that it boots while the rest of the command loads.
import { Supervisor } from '../driver/supervisor.js';

const supervisor = new Supervisor();
const { runCommand } = await import('../driver/command.js');
try {
  process.exitCode = await runCommand(process.argv.slice(2), supervisor);
} finally {
  supervisor.stop();
}
