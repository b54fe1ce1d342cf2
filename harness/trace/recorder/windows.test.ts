import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it } from 'vitest';
import { scratchFolder } from '../../testing/cli.ts';
import { assemble, compileC, contentOf, labelsOf, recordsOf, requireRecorder } from './testing/programs.ts';
import { recordWindows } from './windows.ts';

beforeEach(requireRecorder);

const START = '.globl _start\n_start:';
const EXIT = 'mov $60, %eax; syscall';

describe('windows', () => {
  it('are slices of the whole run, however near or far apart', async () => {
    const command = [
      compileC(`#include <stdlib.h>
        #include <string.h>
        static int order(const void* a, const void* b) { return *(int*)a - *(int*)b; }
        int main() {
          static int numbers[3000], copy[3000];
          for (;;) {
            for (int i = 0; i < 3000; i++) numbers[i] = rand() % 1000;
            memcpy(copy, numbers, 4 * (2000 + numbers[0]));
            memset(numbers, 0, 4 * (2000 + numbers[1]));
            qsort(copy, 100, 4, order);
          }
        }`),
    ];
    const folder = scratchFolder();
    const window = (skip, instructions) => ({ path: join(folder, `${skip}.trace`), skip, instructions });
    await recordWindows({ command }, [window(0, 600_000)], {});
    const whole = await contentOf(join(folder, '0.trace'));
    const parts = [
      window(1, 3),
      window(250_000, 9000),
      window(251_000, 100),
      window(259_050, 50),
      window(599_000, 1000),
    ];
    await recordWindows({ command }, parts, {});
    for (const { path, skip, instructions } of parts) {
      expect((await contentOf(path)).equals(whole.subarray(64 * skip, 64 * (skip + instructions))), path).toBe(true);
    }
  });

  it('start at the very instruction after a long skip', async () => {
    const program = assemble(`${START} mov $40000000, %ecx; 1: dec %ecx; jnz 1b; after: ${EXIT}`);
    const path = join(scratchFolder(), 'a.trace');
    await recordWindows({ command: [program] }, [{ path, skip: 80_000_001, instructions: 1 }], {});
    expect((await recordsOf(path))[0].pc).toBe(labelsOf(program).after);
  });

  it('follow code that rewrites itself', async () => {
    const program = compileC(`#include <sys/mman.h>
      int main() {
        unsigned char* code = mmap((void*)0x10000000, 4096, 7, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0);
        code[0] = 0x89, code[2] = 0xc3;
        for (int i = 0;; i++) code[1] = i % 2 ? 0xf8 : 0xf0, ((void (*)(void))code)();
      }`);
    const path = join(scratchFolder(), 'a.trace');
    await recordWindows({ command: [program], env: {} }, [{ path, skip: 20_000, instructions: 200 }], {});
    const sources = (await recordsOf(path)).filter(({ pc }) => pc === 0x10000000).map(({ sources }) => sources[0]);
    expect(sources.join('')).toMatch(/^4?(34){4,}3?$/);
  });
});

describe('a program that falls short leaves no trace', () => {
  const fromC = (body) => () =>
    compileC(`#include <pthread.h>\n#include <unistd.h>\nvoid* idle(void* p) { return p; }\nint main() { ${body}; }`);
  const fromAssembly = (body) => () => assemble(`${START} ${body}`);
  const counted = `mov $600000, %ecx; 1: dec %ecx; jnz 1b; xor %edi, %edi; ${EXIT}`;

  it.for([
    [
      'before the window',
      fromAssembly(`xor %edi, %edi; ${EXIT}`),
      /ended after 3 instructions, before the window.*lower --skip/,
    ],
    [
      'inside it',
      fromAssembly(counted),
      /ended after 1,200,004 instructions, with only 200,004 of the window's 500,000/,
    ],
    ['with an error', fromAssembly(`mov $7, %edi; ${EXIT}`), /ended with status 7 after 3/],
    ['by a fault', fromAssembly('mov 0, %eax; jmp _start'), /crashed with SIGSEGV/],
    [
      'by a fault inside it',
      fromAssembly('mov $600000, %ecx; 1: dec %ecx; jnz 1b; movb $0, 0'),
      /SIGSEGV after about 1,200,00/,
    ],
    ['by a trap', fromAssembly('ud2'), /crashed with SIGILL/],
    [
      'on AVX-512',
      fromAssembly('nop; vaddps %zmm0, %zmm1, %zmm2'),
      /uses AVX-512.*"vaddps zmm2,zmm1,zmm0".*-march=haswell/,
    ],
    ['on a mask register', fromAssembly('kmovw %eax, %k1'), /uses AVX-512/],
    [
      'on another unknown instruction',
      fromAssembly('sha1msg1 %xmm0, %xmm1'),
      /an instruction that Valgrind cannot run: "sha1msg1/,
    ],
    [
      'by starting a thread',
      fromC('pthread_t t; pthread_create(&t, 0, idle, 0); for (;;)'),
      /started a thread.*--main-thread/,
    ],
    ['by exec', fromC('execl("/bin/sleep", "sleep", "1000", NULL)'), /replaced itself.*Record that program/],
    [
      'leaving its work to a child',
      fromC('if (!fork()) for (volatile int i = 0; i < 1000000; i++)'),
      /processes that it started/,
    ],
  ])('%s', async ([, build, message]) => {
    const folder = scratchFolder();
    const window = { path: join(folder, 'a.trace.gz'), skip: 1_000_000, instructions: 500_000 };
    await expect(recordWindows({ command: [build()], prints: 'ignore' }, [window], {})).rejects.toThrow(message);
    expect(readdirSync(folder)).toEqual([]);
  });
});

it('records the main thread alone, if asked', async () => {
  const program = compileC(`#include <pthread.h>
    void* work(void* p) { for (volatile int i = 0; i < 1000000; i++); return p; }
    void after() { for (;;); }
    int main() { pthread_t t; pthread_create(&t, 0, work, 0); pthread_join(t, 0); void (*volatile f)() = after; f(); }`);
  const path = join(scratchFolder(), 'a.trace');
  const warnings = [];
  const observer = { onWarning: (message) => warnings.push(message) };
  await recordWindows(
    { command: [program], env: {}, mainThread: true },
    [{ path, skip: 0, instructions: 50_000 }],
    observer,
  );
  const pcs = (await recordsOf(path)).map(({ pc }) => pc);
  const { work, after } = labelsOf(program);
  expect([pcs.includes(work), pcs.includes(after)]).toEqual([false, true]);
  expect(warnings).toEqual([expect.stringContaining('only its main one')]);
});
