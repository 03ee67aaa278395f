// Node's HTTP/2 server, without TLS. Usage: node node_server.js PORT
'use strict';
const http2 = require('http2');

const server = http2.createServer();
server.on('stream', (stream) => {
  stream.on('error', () => {});
  stream.respond({':status': 200, 'content-type': 'text/plain'});
  stream.end(stream.writableEnded ? undefined : 'Hello\n');
});
server.listen(Number(process.argv[2]), '127.0.0.1');
