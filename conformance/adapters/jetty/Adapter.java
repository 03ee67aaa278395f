// Jetty behind the hpackcheck adapter protocol (../java/Protocol.java), set up as its HTTP/2 server
// is by default. It neither reports nor takes the never-indexed mark, so marks are not judged.
package hpackcheck.jetty;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import hpackcheck.Protocol;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.http.MetaData;
import org.eclipse.jetty.http2.hpack.HpackContext;
import org.eclipse.jetty.http2.hpack.HpackDecoder;
import org.eclipse.jetty.http2.hpack.HpackEncoder;
import org.eclipse.jetty.http2.hpack.HpackException;
import org.eclipse.jetty.http2.hpack.MetaDataBuilder;

public final class Adapter extends Protocol {
  // HttpConfiguration's requestHeaderSize, and the connection factory's maxEncoderTableCapacity.
  private static final int MAX_HEADER_LIST_SIZE = 8192;
  private static final int MAX_ENCODER_TABLE_CAPACITY = 4096;
  // HeadersGenerator encodes into a buffer of one frame.
  private static final int MAX_FRAME_SIZE = 16384;

  /** Notes the fields on their way into a MetaData, which keeps no order of pseudo-headers. */
  private static final class Recorder extends MetaDataBuilder {
    final List<Field> fields = new ArrayList<>();

    Recorder() {
      super(MAX_HEADER_LIST_SIZE);
    }

    @Override
    public void emit(HttpField field) throws HpackException.SessionException {
      super.emit(field);
      fields.add(fieldOf(field));
    }
  }

  private static final class Decoder implements Context {
    private final HpackDecoder decoder = new HpackDecoder(MAX_HEADER_LIST_SIZE);
    private final Recorder recorder = new Recorder();

    Decoder() {
      try {
        var builder = HpackDecoder.class.getDeclaredField("_builder");
        builder.setAccessible(true);
        builder.set(decoder, recorder);
      } catch (ReflectiveOperationException reason) {
        throw new IllegalStateException("this version of Jetty needs another adapter", reason);
      }
    }

    @Override
    public void resize(long size) throws NotOk {
      decoder.setMaxTableCapacity(setting(size));
    }

    @Override
    public void limit(long size) throws NotOk {
      decoder.setMaxHeaderListSize(setting(size));
    }

    // As in HeaderBlockParser. A runtime exception passes through that, but Parser closes the
    // connection on any Throwable, so it is a rejection too.
    @Override
    public List<Field> decode(byte[] block) throws NotOk {
      recorder.fields.clear();
      try {
        decoder.decode(ByteBuffer.wrap(block));
      } catch (HpackException.StreamException reason) {
        throw refused();
      } catch (HpackException.SessionException | RuntimeException reason) {
        throw error(reason);
      }
      return recorder.fields;
    }

    @Override
    public List<Field> table() {
      HpackContext context = decoder.getHpackContext();
      List<Field> entries = new ArrayList<>();
      for (int i = 1; i <= context.size(); i++) {
        entries.add(fieldOf(context.get(HpackContext.STATIC_SIZE + i).getHttpField()));
      }
      return entries;
    }
  }

  private static final class Encoder implements Context {
    private final HpackEncoder encoder = new HpackEncoder();
    private final ByteBuffer block = ByteBuffer.allocate(MAX_FRAME_SIZE);

    // As in HTTP2Session.
    @Override
    public void resize(long size) throws NotOk {
      encoder.setMaxTableCapacity(setting(size));
      encoder.setTableCapacity(Math.min(setting(size), MAX_ENCODER_TABLE_CAPACITY));
    }

    // For a message, Jetty writes any size update, then a fixed set of pseudo-headers field by
    // field, then the other fields, which it validates and filters. Here those are three calls, so
    // that the pseudo-headers can be the list's own.
    @Override
    public byte[] encode(List<Field> fields) throws NotOk {
      block.clear();
      try {
        HttpFields others = new HttpFields();
        encoder.encode(block, new MetaData(HttpVersion.HTTP_2, others));
        for (Field field : fields) {
          HttpField converted =
              new HttpField(
                  new String(field.name(), ISO_8859_1), new String(field.value(), ISO_8859_1));
          if (others.size() == 0 && converted.getName().startsWith(":")) {
            encoder.encode(block, converted);
          } else {
            others.add(converted);
          }
        }
        encoder.encode(block, new MetaData(HttpVersion.HTTP_2, others));
      } catch (HpackException | RuntimeException reason) {
        throw error(reason); // Within a message, Jetty makes a SessionException of any other.
      }
      return Arrays.copyOf(block.array(), block.position());
    }
  }

  // Jetty holds a setting in an int.
  private static int setting(long size) throws NotOk {
    if (size > Integer.MAX_VALUE) throw unsupported();
    return (int) size;
  }

  // Jetty holds one octet in each character, and a static entry's empty value as null. Its names
  // ignore case, and it spells some of its own with capitals.
  private static Field fieldOf(HttpField field) {
    String value = field.getValue() == null ? "" : field.getValue();
    return new Field(field.getLowerCaseName().getBytes(ISO_8859_1), value.getBytes(ISO_8859_1));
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
    // Saying that logging is ready would take much of the time that a start takes.
    System.setProperty("org.eclipse.jetty.util.log.announce", "false");
    new Adapter().serve("jetty");
  }
}
