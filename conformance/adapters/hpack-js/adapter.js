// hpack.js behind the hpackcheck adapter protocol (docs/adapters.md). It has no limit on a header
// list. It rejects input with an 'error' event; an exception is left to crash the adapter.
'use strict';

const readline = require('node:readline');
const hpack = require('hpack.js');

const DEFAULT_TABLE_SIZE = 4096;

// The library holds one octet in each character.
const fromHex = (hex) => Buffer.from(hex, 'hex').toString('latin1');
const toHex = (text) => Buffer.from(text, 'latin1').toString('hex');

function readField(word) {
  const [name, value, mark] = word.split(':');
  return {name: fromHex(name), value: fromHex(value), neverIndex: mark === 'n'};
}

function writeField({name, value, neverIndex}) {
  return `${toHex(name)}:${toHex(value)}${neverIndex ? ':n' : ''}`;
}

class Decoder {
  constructor() {
    this.resize([DEFAULT_TABLE_SIZE]);
  }

  // The library takes its setting only when it is made, so there is none after the first block.
  resize([word]) {
    if (this.started) return ['unsupported'];
    const maxSize = Number(word);
    this.stream = hpack.decompressor.create({table: {maxSize}});
    this.stream.updateTableSize(Math.min(maxSize, DEFAULT_TABLE_SIZE));
    this.stream.on('error', (error) => (this.error = error));
    return ['ok'];
  }

  decode(fragments) {
    this.started = true;
    for (const fragment of fragments) this.stream.write(Buffer.from(fragment, 'hex'));
    this.stream.execute();
    if (this.error) return ['error', this.error.message];
    const reply = ['ok'];
    for (let field; (field = this.stream.read()) !== null; ) reply.push(writeField(field));
    return reply;
  }

  table() {
    return ['ok', ...this.stream._table.dynamic.map(writeField).reverse()];
  }
}

class Encoder {
  stream = hpack.compressor.create({table: {maxSize: DEFAULT_TABLE_SIZE}});

  resize([word]) {
    this.stream.updateTableSize(Number(word));
    return ['ok'];
  }

  encode(words) {
    this.stream.write(words.map(readField));
    return ['ok', this.stream.read()?.toString('hex') ?? ''];
  }
}

let context = null;

function answer([verb, ...words]) {
  if (verb === 'hello') return ['ok', 'hpack-js', 'never-indexed'];
  if (verb === 'new') {
    context = null;
    if (words[1] !== 'rfc7541') return ['unsupported'];
    context = words[0] === 'decoder' ? new Decoder() : new Encoder();
    return ['ok'];
  }
  if (context === null) return ['error', 'there is no live context'];
  const reply = context[verb]?.(words) ?? ['unsupported'];
  if (reply[0] === 'error') context = null;
  return reply;
}

// Node does not hold back what is written to standard output.
readline.createInterface({input: process.stdin}).on('line', (line) => {
  process.stdout.write(answer(line.split(' ')).join(' ') + '\n');
});
