// Netty behind the hpackcheck adapter protocol (../java/Protocol.java). It sits in Netty's package
// to see the table. The decoder does not report the never-indexed mark, so marks are not judged.
package io.netty.handler.codec.http2;

import hpackcheck.Protocol;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.util.AsciiString;
import java.io.IOException;
import java.util.*;

public final class Adapter extends Protocol {
  private static final int STREAM = 1;
  private static final long NO_LIMIT = Http2CodecUtil.MAX_HEADER_LIST_SIZE;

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
    private final HpackDecoder hpack = new HpackDecoder(Http2CodecUtil.DEFAULT_HEADER_LIST_SIZE);
    private final DefaultHttp2HeadersDecoder decoder =
        new DefaultHttp2HeadersDecoder(/* validateHeaders= */ true, hpack) {
          @Override
          protected Http2Headers newHeaders() {
            return new FieldList();
          }
        };

    @Override
    public void resize(long size) throws NotOk {
      try {
        decoder.maxHeaderTableSize(size);
      } catch (Http2Exception reason) {
        throw error(reason);
      }
    }

    @Override
    public void limit(long size) throws NotOk {
      try {
        decoder.maxHeaderListSize(size, NO_LIMIT);
      } catch (Http2Exception reason) {
        throw error(reason);
      }
    }

    @Override
    public List<Field> decode(byte[] block) throws NotOk {
      List<Field> fields = new ArrayList<>();
      try {
        for (var field : decoder.decodeHeaders(STREAM, Unpooled.wrappedBuffer(block))) {
          fields.add(fieldOf(field.getKey(), field.getValue()));
        }
      } catch (Http2Exception reason) {
        // After a stream error Netty keeps the connection, and so the table.
        throw Http2Exception.isStreamError(reason) ? refused() : error(reason);
      }
      return fields;
    }

    @Override
    public List<Field> table() {
      List<Field> entries = new ArrayList<>();
      for (int i = 0; i < hpack.length(); i++) {
        entries.add(fieldOf(hpack.getHeaderField(i).name, hpack.getHeaderField(i).value));
      }
      return entries;
    }
  }

  private static final class Encoder implements Context {
    // By identity, as one list may hold the same field with and without the mark.
    private final Set<CharSequence> sensitive = Collections.newSetFromMap(new IdentityHashMap<>());
    private final DefaultHttp2HeadersEncoder encoder =
        new DefaultHttp2HeadersEncoder((name, value) -> sensitive.contains(value));

    @Override
    public void resize(long size) throws NotOk {
      try {
        encoder.maxHeaderTableSize(size);
      } catch (Http2Exception reason) {
        throw error(reason);
      }
    }

    @Override
    public byte[] encode(List<Field> fields) throws NotOk {
      FieldList headers = new FieldList();
      for (Field field : fields) {
        AsciiString value = new AsciiString(field.value());
        headers.add(new AsciiString(field.name()), value);
        if (field.neverIndexed()) sensitive.add(value);
      }
      ByteBuf block = Unpooled.buffer();
      try {
        encoder.encodeHeaders(STREAM, headers, block);
      } catch (Http2Exception reason) {
        throw error(reason);
      }
      return ByteBufUtil.getBytes(block);
    }
  }

  private static Field fieldOf(CharSequence name, CharSequence value) {
    return new Field(AsciiString.of(name).toByteArray(), AsciiString.of(value).toByteArray());
  }

  @Override
  protected Context newDecoder() {
    return new Decoder();
  }

  @Override
  protected Context newEncoder() {
    return new Encoder();
  }

  public static void main(String[] arguments) throws IOException {
    new Adapter().serve("netty");
  }
}
