import { Console } from '../console/console.ts';
import { simulate } from './scenarios.ts';

/** `run('a; b')` gives the last line that each command printed. */
export function consoleOf(changes, preset = 'bcache-cmr') {
  const simulation = simulate(changes, null, preset);
  const session = new Console(simulation);
  const events = [];
  simulation.listen(({ event }) => events.push(event));
  const run = (script) => script.split(';').map((line) => session.execute(line).at(-1));
  return {
    simulation,
    run,
    last: (script) => run(script).at(-1),
    lines: (line) => session.execute(line),
    file: (path) => session.execute(`sysfs ${path}:`)[0].slice(path.length + 2),
    of: (type) => events.filter((event) => event.type === type),
  };
}
