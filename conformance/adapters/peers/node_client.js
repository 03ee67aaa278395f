// Node's HTTP/2 client. It makes one request after another on one connection, until that ends.
// Usage: node node_client.js URL [CERTIFICATE_FILE]
'use strict';
const fs = require('fs');
const http2 = require('http2');

const [url, certificate] = process.argv.slice(2);
const session = http2.connect(url, certificate ? {ca: fs.readFileSync(certificate)} : {});
session.on('error', () => {});

function request(number) {
  if (session.closed || session.destroyed) return;
  const stream = session.request({':path': '/', 'x-fixed': 'value', 'x-number': number % 3});
  stream.on('error', () => {});
  stream.on('close', () => request(number + 1));
  stream.resume();
}
request(0);
