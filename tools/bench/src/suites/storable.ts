import { createRequire } from 'node:module';
import {
  float32,
  float32be,
  float64,
  int8,
  int16,
  int16be,
  int32,
  int64,
  type Storable,
  struct,
  uint8,
  uint16,
  uint32,
  uint32be,
  type Value,
} from '@ffipkg/storable';
import { compare, faster, loop, type Row, within } from '../harness.js';

/** The part of buffer-layout that is used here; it ships no types. */
interface PeerCodec {
  decode(buffer: Buffer, offset: number): Sample;
  encode(value: object, buffer: Buffer, offset: number): void;
}
type Maker =
  's32' | 'f32' | 'f64' | 'u16' | 'u8' | 's8' | 's16' | 'u32' | 'u32be' | 's16be' | 'f32be' | 'ns64';
const peer = createRequire(import.meta.url)('buffer-layout') as Record<Maker, (name: string) => PeerCodec> & {
  struct(fields: PeerCodec[]): PeerCodec;
};

const Sample = struct({ id: int32, x: float32, mass: float64, charge: int32, flags: uint16, kind: uint8 });
type Sample = Value<typeof Sample>;
const PeerSample = peer.struct([
  peer.s32('id'),
  peer.f32('x'),
  peer.f64('mass'),
  peer.s32('charge'),
  peer.u16('flags'),
  peer.u8('kind'),
]);

const COUNT = 256;
const SIZE = 24;
const buffer = Buffer.alloc(COUNT * SIZE);
const view = new DataView(buffer.buffer, buffer.byteOffset, buffer.length);
const samples = Array.from({ length: COUNT }, (_, i) => ({
  id: i,
  x: i + 0.5,
  mass: i + 0.25,
  charge: -i | 0,
  flags: i * 3,
  kind: i,
}));

function peekByHand(from: DataView, at: number): Sample {
  return {
    id: from.getInt32(at, true),
    x: from.getFloat32(at + 4, true),
    mass: from.getFloat64(at + 8, true),
    charge: from.getInt32(at + 16, true),
    flags: from.getUint16(at + 20, true),
    kind: from.getUint8(at + 22),
  };
}

function pokeByHand(to: DataView, at: number, value: Sample): void {
  to.setInt32(at, value.id, true);
  to.setFloat32(at + 4, value.x, true);
  to.setFloat64(at + 8, value.mass, true);
  to.setInt32(at + 16, value.charge, true);
  to.setUint16(at + 20, value.flags, true);
  to.setUint8(at + 22, value.kind);
}

/** Uses a dozen other layouts in both libraries, as a real program would, so shared code is polymorphic. */
function useOtherRecords(): void {
  const kinds = Object.entries<Storable<unknown, number>>({
    s8: int8,
    u8: uint8,
    s16: int16,
    u16: uint16,
    s32: int32,
    u32: uint32,
    ns64: int64,
    f32: float32,
    f64: float64,
    u32be: uint32be,
    s16be: int16be,
    f32be: float32be,
  });
  const scratch = Buffer.alloc(64);
  const scratchView = new DataView(scratch.buffer, scratch.byteOffset, scratch.length);
  for (const layout of kinds.keys()) {
    const fields = [...kinds, ...kinds]
      .slice(layout, layout + 6)
      .map(([maker, type], i) => ({ name: `f${layout}_${i}`, maker: maker as Maker, type }));
    const type = struct(Object.fromEntries(fields.map((field) => [field.name, field.type])));
    const peerType = peer.struct(fields.map((field) => peer[field.maker](field.name)));
    for (let i = 0; i < 2000; i++) {
      type.poke(scratchView, 0, type.peek(scratchView, 0) as never);
      peerType.encode(peerType.decode(scratch, 0), scratch, 0);
    }
  }
}

const slot = (i: number): number => i & (COUNT - 1);
const sampleAt = (i: number): Sample => samples[slot(i)] as Sample;
const total = (s: Sample): number => s.id + s.x + s.mass + s.charge + s.flags + s.kind;

/** Gives the bytes that a round wrote, and leaves zeros for the next. */
function written(): string {
  const bytes = buffer.toString('hex');
  buffer.fill(0);
  return bytes;
}

export default async function* (): AsyncGenerator<Row> {
  useOtherRecords();

  // Each contender has a loop of its own, so that its call site sees one function.
  yield* await compare({
    work: 'poke a six-field struct',
    ours: loop((n) => {
      for (let i = 0; i < n; i++) Sample.poke(view, slot(i) * SIZE, sampleAt(i));
      return written();
    }),
    peers: [
      {
        name: 'DataView by hand, unchecked',
        goal: within(1.5),
        run: loop((n) => {
          for (let i = 0; i < n; i++) pokeByHand(view, slot(i) * SIZE, sampleAt(i));
          return written();
        }),
      },
      {
        name: 'buffer-layout',
        goal: faster(20),
        run: loop((n) => {
          for (let i = 0; i < n; i++) PeerSample.encode(sampleAt(i), buffer, slot(i) * SIZE);
          return written();
        }),
      },
    ],
  });

  for (const [i, sample] of samples.entries()) pokeByHand(view, i * SIZE, sample);
  yield* await compare({
    work: 'peek a six-field struct',
    ours: loop((n) => {
      let sum = 0;
      for (let i = 0; i < n; i++) sum += total(Sample.peek(view, slot(i) * SIZE));
      return sum;
    }),
    peers: [
      {
        name: 'DataView by hand',
        goal: within(1.5),
        run: loop((n) => {
          let sum = 0;
          for (let i = 0; i < n; i++) sum += total(peekByHand(view, slot(i) * SIZE));
          return sum;
        }),
      },
      {
        name: 'buffer-layout',
        goal: faster(20),
        run: loop((n) => {
          let sum = 0;
          // Not through `total`, which this peer's objects would make polymorphic for the others.
          for (let i = 0; i < n; i++) {
            const s = PeerSample.decode(buffer, slot(i) * SIZE);
            sum += s.id + s.x + s.mass + s.charge + s.flags + s.kind;
          }
          return sum;
        }),
      },
    ],
  });
}
