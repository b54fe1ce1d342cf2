import { Session } from 'node:inspector';

const MAILBOX = 'cachecup.mailbox';

interface Reply {
  readonly result: { readonly objectId?: string };
  readonly internalProperties?: readonly { readonly name: string; readonly value?: object }[];
  readonly privateProperties?: Reply['internalProperties'];
}

/** Reads what the language hides, closures and private fields, as a debugger does. */
export class Debugger {
  private readonly session = new Session();
  private readonly mailbox: { value?: unknown } = {};
  private readonly mailboxId: string | undefined;

  constructor() {
    this.session.connect();
    Reflect.set(globalThis, MAILBOX, this.mailbox);
    this.mailboxId = this.post('Runtime.evaluate', { expression: `globalThis['${MAILBOX}']` }).result.objectId;
    Reflect.deleteProperty(globalThis, MAILBOX);
  }

  hiddenProperties(object: object): Record<string, unknown> {
    this.mailbox.value = object;
    const { objectId } = this.callOnMailbox('function () { return this.value; }', []).result;
    const reply = this.post('Runtime.getProperties', { objectId, ownProperties: true });
    const properties = [...(reply.internalProperties ?? []), ...(reply.privateProperties ?? [])];
    this.callOnMailbox(
      'function (...values) { this.value = values; }',
      properties.map(({ value }) => value ?? {}),
    );
    const values = this.mailbox.value as unknown[];
    return Object.fromEntries(properties.map(({ name }, index) => [name, values[index]]));
  }

  close(): void {
    this.session.disconnect();
  }

  private callOnMailbox(functionDeclaration: string, values: readonly object[]): Reply {
    return this.post('Runtime.callFunctionOn', { objectId: this.mailboxId, functionDeclaration, arguments: values });
  }

  /** A session on its own thread answers before `post` returns. */
  private post(method: string, params: object): Reply {
    let outcome: { error?: Error | null; reply?: object } = {};
    this.session.post(method, params, (error, reply) => {
      outcome = { error, reply };
    });
    if (outcome.error) throw outcome.error;
    return outcome.reply as Reply;
  }
}
