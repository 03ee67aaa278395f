// Netty behind the hpackcheck adapter protocol (docs/adapters.md). It sits in Netty's package to
// see the table. The decoder does not report the never-indexed mark, so `hello` does not claim it.
package io.netty.handler.codec.http2;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.util.AsciiString;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.*;

public final class Adapter {
  private static final int STREAM = 1;
  private static final long NO_LIMIT = Http2CodecUtil.MAX_HEADER_LIST_SIZE;
  private static final HexFormat HEX = HexFormat.of();

  private interface Context {
    String answer(String verb, List<String> words) throws Http2Exception;
  }

  /** Keeps fields in their order, where DefaultHttp2Headers would put pseudo-headers first. */
  private static final class FieldList extends DefaultHttp2Headers {
    private final List<Map.Entry<CharSequence, CharSequence>> fields = new ArrayList<>();

    @Override
    public Http2Headers add(CharSequence name, CharSequence value) {
      fields.add(Map.entry(name, value));
      return this;
    }

    @Override
    public Iterator<Map.Entry<CharSequence, CharSequence>> iterator() {
      return fields.iterator();
    }
  }

  private static final class Decoder implements Context {
    private final HpackDecoder hpack = new HpackDecoder(NO_LIMIT);
    private final DefaultHttp2HeadersDecoder decoder =
        new DefaultHttp2HeadersDecoder(/* validateHeaders= */ false, hpack) {
          @Override
          protected Http2Headers newHeaders() {
            return new FieldList();
          }
        };

    @Override
    public String answer(String verb, List<String> words) throws Http2Exception {
      StringBuilder reply = new StringBuilder("ok");
      switch (verb) {
        case "decode" -> {
          ByteBuf block = Unpooled.wrappedBuffer(HEX.parseHex(String.join("", words)));
          for (var field : decoder.decodeHeaders(STREAM, block)) {
            writeField(reply, field.getKey(), field.getValue());
          }
        }
        case "table" -> {
          for (int i = 0; i < hpack.length(); i++) {
            writeField(reply, hpack.getHeaderField(i).name, hpack.getHeaderField(i).value);
          }
        }
        case "resize" -> decoder.maxHeaderTableSize(Long.parseLong(words.get(0)));
        case "limit" -> decoder.maxHeaderListSize(Long.parseLong(words.get(0)), NO_LIMIT);
        default -> {
          return "unsupported";
        }
      }
      return reply.toString();
    }
  }

  private static final class Encoder implements Context {
    // By identity, as one list may hold the same field with and without the mark.
    private final Set<CharSequence> sensitive = Collections.newSetFromMap(new IdentityHashMap<>());
    private final DefaultHttp2HeadersEncoder encoder =
        new DefaultHttp2HeadersEncoder((name, value) -> sensitive.contains(value));

    @Override
    public String answer(String verb, List<String> words) throws Http2Exception {
      if (verb.equals("resize")) {
        encoder.maxHeaderTableSize(Long.parseLong(words.get(0)));
        return "ok";
      }
      if (!verb.equals("encode")) return "unsupported";
      FieldList fields = new FieldList();
      for (String word : words) {
        String[] parts = word.split(":", -1);
        AsciiString value = new AsciiString(HEX.parseHex(parts[1]));
        fields.add(new AsciiString(HEX.parseHex(parts[0])), value);
        if (parts.length > 2) sensitive.add(value);
      }
      ByteBuf block = Unpooled.buffer();
      encoder.encodeHeaders(STREAM, fields, block);
      return "ok " + ByteBufUtil.hexDump(block);
    }
  }

  private static void writeField(StringBuilder reply, CharSequence name, CharSequence value) {
    reply.append(' ').append(HEX.formatHex(AsciiString.of(name).toByteArray()));
    reply.append(':').append(HEX.formatHex(AsciiString.of(value).toByteArray()));
  }

  private Context context;

  private String answer(String verb, List<String> words) {
    if (verb.equals("hello")) return "ok netty whole-blocks";
    if (verb.equals("new")) {
      context = null;
      if (!words.get(1).equals("rfc7541")) return "unsupported";
      context = words.get(0).equals("decoder") ? new Decoder() : new Encoder();
      return "ok";
    }
    if (context == null) return "error there is no live context";
    try {
      return context.answer(verb, words);
    } catch (Http2Exception error) { // Any other exception is a crash, and is reported as one.
      // After a stream error Netty keeps the connection, and so the table.
      if (verb.equals("decode") && Http2Exception.isStreamError(error)) return "refused";
      context = null;
      return "error " + String.valueOf(error.getMessage()).replaceAll("\\s", " ");
    }
  }

  public static void main(String[] arguments) throws IOException {
    Adapter adapter = new Adapter();
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = input.readLine()) != null; ) {
      List<String> words = List.of(line.split(" "));
      System.out.print(adapter.answer(words.get(0), words.subList(1, words.size())) + "\n");
      System.out.flush();
    }
  }
}
