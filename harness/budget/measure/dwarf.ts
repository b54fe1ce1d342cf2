/** One record of the debugging information that `readelf --debug-dump=info` prints. */
interface Entry {
  readonly tag: string;
  readonly attributes: Record<string, string | undefined>;
  readonly children: Entry[];
}

export interface Dimension {
  readonly count: number;
  readonly stride: number;
}

/** A scalar, or the same member of every element of an array. Offsets and strides are in bytes. */
export interface Field {
  /** As a manifest names it: `table.tag`. */
  readonly name: string;
  readonly offset: number;
  readonly bytes: number;
  /** Outermost first. */
  readonly dimensions: readonly Dimension[];
  /** It is one of `<random>`'s engines. */
  readonly isEngine?: boolean;
}

const ALIAS_TAGS = new Set(['typedef', 'const_type', 'volatile_type', 'atomic_type']);
const RANDOM_ENGINE = /^(mersenne_twister|linear_congruential|subtract_with_carry|discard_block|shuffle_order)_engine</;
/** The only member of a `std::array`. The library's other members, all `_M_...`, mean nothing to its user. */
const ARRAY_MEMBER = '_M_elems';

/** Knows the types of a library's variables, and so can split each into fields. */
export class DebugInfo {
  private readonly entries = new Map<string, Entry>();
  private readonly variables = new Map<string, Entry>();

  constructor(dump: string) {
    const ancestors: Entry[] = [];
    for (const line of dump.split('\n')) {
      const start = /^ <(\d+)><(\w+)>: Abbrev Number: \d+ \(DW_TAG_(\w+)\)/.exec(line);
      if (start) {
        const entry = { tag: start[3], attributes: {}, children: [] };
        ancestors.length = Number(start[1]);
        ancestors.at(-1)?.children.push(entry);
        ancestors.push(entry);
        this.entries.set(`<0x${start[2]}>`, entry);
      } else if (ancestors.length > 0) {
        this.addAttribute(ancestors[ancestors.length - 1], line);
      }
    }
  }

  /** The fields of a variable; the variable itself if its type is unknown. */
  fieldsOf(variable: Field, isThreadLocal: boolean): Field[] {
    const entry = this.variables.get(`${isThreadLocal} ${variable.offset}`);
    const declaration = this.follow(entry, 'specification');
    return this.split(this.typeOf(entry) ?? this.typeOf(declaration), variable);
  }

  private addAttribute(entry: Entry, line: string): void {
    const [, name, value] = /^\s+<\w+>\s+DW_AT_(\w+)\s*: (?:\([^)]*\): )?(.*)$/.exec(line) ?? [];
    if (!name) return;
    entry.attributes[name] = value.trim();
    const place = name === 'location' && /\(DW_OP_addr: (\w+)\)|\(DW_OP_const\du: (\d+); DW_OP_\w+_tls_/.exec(value);
    if (place) this.variables.set(place[1] ? `false ${Number.parseInt(place[1], 16)}` : `true ${place[2]}`, entry);
  }

  private follow(entry: Entry | undefined, attribute: string): Entry | undefined {
    return this.entries.get(entry?.attributes[attribute] ?? '');
  }

  private typeOf(entry: Entry | undefined): Entry | undefined {
    const type = this.follow(entry, 'type');
    return type && ALIAS_TAGS.has(type.tag) ? this.typeOf(type) : type;
  }

  private sizeOf(type: Entry | undefined): number {
    if (type?.tag !== 'array_type') return Number(type?.attributes.byte_size);
    return countsOf(type).reduce((bytes, count) => bytes * count, this.sizeOf(this.typeOf(type)));
  }

  private split(type: Entry | undefined, field: Field): Field[] {
    if (type?.tag === 'array_type') return this.splitArray(type, field);
    if (type?.tag !== 'structure_type' && type?.tag !== 'class_type') return [field];
    return RANDOM_ENGINE.test(type.attributes.name ?? '')
      ? [{ ...field, isEngine: true }]
      : this.splitStructure(type, field);
  }

  private splitArray(type: Entry, field: Field): Field[] {
    const dimensions = [...field.dimensions];
    let stride = this.sizeOf(type) || field.bytes;
    for (const count of countsOf(type)) {
      stride /= count;
      dimensions.push({ count, stride });
    }
    return Number.isInteger(stride) ? this.split(this.typeOf(type), { ...field, bytes: stride, dimensions }) : [field];
  }

  private splitStructure(type: Entry, field: Field): Field[] {
    const members = type.children.filter(
      ({ tag, attributes }) => (tag === 'member' || tag === 'inheritance') && !attributes.declaration,
    );
    const offsets = members.map(({ attributes }) => Number(attributes.data_member_location));
    if (members.length === 0 || !members.every(standsAlone) || offsets.some(Number.isNaN)) return [field];
    return members.flatMap((member, index) => {
      const { name } = member.attributes;
      // A member takes in the padding after it, so that no byte goes unwatched.
      const bytes = (offsets[index + 1] ?? field.bytes) - offsets[index];
      const path = !name || name === ARRAY_MEMBER ? field.name : `${field.name}.${name}`;
      const part = { ...field, name: path, offset: field.offset + offsets[index], bytes };
      return bytes > 0 ? this.split(this.typeOf(member), part) : [];
    });
  }
}

/** Neither a bit field, which shares its bytes, nor a part of a library's container. */
function standsAlone({ attributes: { name = '', bit_size } }: Entry): boolean {
  return !bit_size && (name === ARRAY_MEMBER || !name.startsWith('_M_'));
}

function countsOf(array: Entry): number[] {
  return array.children.map(({ attributes }) => Number(attributes.count ?? Number(attributes.upper_bound) + 1));
}

export function elementCount(field: Field): number {
  return field.dimensions.reduce((product, { count }) => product * count, 1);
}

/** Visits the offset of each element of a field, in order. */
export function forEachElement(field: Field, visit: (offset: number) => void): void {
  const descend = (depth: number, offset: number): void => {
    if (depth === field.dimensions.length) {
      visit(offset);
      return;
    }
    const { count, stride } = field.dimensions[depth];
    for (let index = 0; index < count; index++) descend(depth + 1, offset + index * stride);
  };
  descend(0, field.offset);
}
