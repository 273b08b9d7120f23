// Runs inside QuickJS: round.lowest and round.highest. A column that is given by its name stays with the host, which
// searches it far faster than the interpreter could. An array of the policy's is searched here.

/* global Op, A, B, box, request, show, leftOver */
/* exported extremeIn, finderOf */

/** The first candidate with the lowest `sign` × value, or −1 if there is none. */
function extremeIn(candidates, values, sign, caller) {
  let [best, least] = [-1, Infinity];
  for (const id of candidates) {
    const value = values[id];
    if (typeof value !== 'number' || value !== value)
      throw new RangeError(`${caller} needs a number for each candidate, but entry ${id} is ${show(value)}`);
    if (best >= 0 && sign * value >= least) continue;
    best = id;
    least = sign * value;
  }
  return best;
}

function finderOf({ owner, members }, name, sign) {
  const caller = `${owner}.${name}`;
  const numberOf = (wanted) => members.findIndex(([member]) => member === wanted);
  const columns = members.filter(([, kind]) => kind === 'column').map(([column]) => column);
  function ask(op, member) {
    box[A] = numberOf(member);
    box[B] = sign;
    return request(op);
  }
  return (values) => {
    if (typeof values === 'object' && values !== null)
      return extremeIn(new Int32Array(ask(Op.Member, 'candidates')), values, sign, caller);
    if (!columns.includes(values))
      throw new RangeError(
        `${caller} needs an array or one of the names '${columns.join("', '")}', but was given ${show(values)}`,
      );
    // The limit on steps does not count the host's work, so each search is made only once in a call.
    const [{ fetched }, key] = [leftOver(), `${name} ${values}`];
    if (!fetched.has(key)) fetched.set(key, ask(Op.Extreme, values));
    return fetched.get(key);
  };
}
