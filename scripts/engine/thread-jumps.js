// V8 computes `a && b`, or an inlined function's answer, into a register and then tests that. This rewrites such
// conditions as direct jumps. It works on Binaryen's text format, in which an expression is a list: [name, ...operands].

const isA = (name, node) => Array.isArray(node) && node[0] === name;
const isLabel = (node) => typeof node === 'string' && node.startsWith('$');
const contains = (node, test) => Array.isArray(node) && (test(node) || node.some((child) => contains(child, test)));

function parse(text) {
  const open = [[]];
  for (const [token] of text.matchAll(/"(?:[^"\\]|\\.)*"|\$"(?:[^"\\]|\\.)*"|;;.*|[()]|[^\s()]+/g)) {
    if (token === '(') open.push([]);
    else if (token === ')') open.at(-2).push(open.pop());
    else if (!token.startsWith(';;')) open.at(-1).push(token);
  }
  return open[0][0];
}

const print = (node) => (Array.isArray(node) ? `(${node.map(print).join(' ')})` : node);

/** Whether a condition's value comes from several places in its control flow. */
function forks(condition) {
  if (isA('i32.eqz', condition)) return forks(condition[1]);
  if (isA('if', condition)) return true;
  if (!isA('block', condition)) return false;
  const label = condition[1];
  // A conditional branch out of the block also leaves its value behind, which a jump cannot.
  if (contains(condition, (node) => (node[0] === 'br_if' || node[0] === 'br_table') && node.includes(label)))
    return false;
  return isLabel(label) || forks(condition.at(-1));
}

/** A statement that evaluates the condition and jumps to `yes` or `no`. */
function jump(condition, yes, no) {
  const endingInJump = (list) => [...list.slice(0, -1), jump(list.at(-1), yes, no)];
  if (isA('i32.const', condition)) return ['br', condition[1] === '0' ? no : yes];
  if (isA('i32.eqz', condition)) return jump(condition[1], no, yes);
  if (!forks(condition) && !(isA('block', condition) && !isLabel(condition[1])))
    return ['block', ['br_if', yes, condition], ['br', no]];
  const [name, ...parts] = condition.filter((part) => !isA('result', part));
  if (name === 'if') return ['if', parts[0], endingInJump(parts[1]), endingInJump(parts[2])];
  const redirect = (node) => {
    if (!Array.isArray(node)) return node;
    const inner = node.map(redirect);
    return node[0] === 'br' && node[1] === parts[0] ? ['block', jump(inner[2], yes, no), ['unreachable']] : inner;
  };
  return ['block', ...endingInJump(parts.map(redirect))];
}

export function threadJumps(text) {
  let count = 0;
  const newLabel = () => `$jump${count++}`;

  function thread(node) {
    if (!Array.isArray(node)) return node;
    if (node[0] === 'br_if' && node.length === 3 && forks(node[2])) {
      const onward = newLabel();
      return ['block', onward, thread(jump(node[2], node[1], onward))];
    }
    const result = node.filter((part) => isA('result', part));
    const [, condition, whenTrue, whenFalse = []] = node.filter((part) => !isA('result', part));
    if (node[0] !== 'if' || !forks(condition)) return node.map(thread);
    const [yes, no, end] = [newLabel(), newLabel(), newLabel()];
    const test = ['block', yes, jump(condition, yes, no)];
    const body = ['block', ...result, ...whenTrue.slice(1)];
    const leave = result.length > 0 ? [['br', end, body]] : [body, ['br', end]];
    return thread(['block', end, ...result, ['block', no, test, ...leave], ...whenFalse.slice(1)]);
  }

  return print(thread(parse(text)));
}
