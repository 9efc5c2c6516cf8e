export const FRUIT = [
  { name: 'apple', price: 0.5, colour: Uint8Array.of(0xd0, 0x20, 0x20) },
  { name: 'açaí', price: 3.25, colour: Uint8Array.of(0x4b, 0x00, 0x82) },
  { name: 'banana', price: 0.25, colour: Uint8Array.of(0xff, 0xe1, 0x35) },
];
