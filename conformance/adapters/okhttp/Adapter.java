// OkHttp behind the hpackcheck adapter protocol (../java/Protocol.java), set up as in Http2Reader
// and Http2Writer. It sits in OkHttp's package, since Hpack is not public. The library has no limit
// on a header list and no never-indexed mark.
package okhttp3.internal.http2;

import hpackcheck.Protocol;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import okio.Buffer;
import okio.ByteString;

public final class Adapter extends Protocol {
  private static final int HEADER_TABLE_SIZE = 4096;

  private static final class Decoder implements Context {
    private final Buffer source = new Buffer();
    private final Hpack.Reader reader = new Hpack.Reader(HEADER_TABLE_SIZE, source);

    // OkHttp never announces another size, and its reader cannot change to one.
    @Override
    public void resize(long size) throws NotOk {
      if (size != HEADER_TABLE_SIZE) throw unsupported();
    }

    // Http2Connection closes with an error on an IOException, and catches nothing else.
    @Override
    public List<Field> decode(byte[] block) throws NotOk {
      source.write(block);
      try {
        reader.readHeaders();
      } catch (IOException reason) {
        throw error(reason);
      }
      return fieldsOf(reader.getAndResetHeaderList());
    }

    @Override
    public List<Field> table() {
      int newest = reader.nextHeaderIndex + 1;
      return fieldsOf(
          Arrays.asList(reader.dynamicTable).subList(newest, newest + reader.headerCount));
    }
  }

  private static final class Encoder implements Context {
    private final Buffer block = new Buffer();
    private final Hpack.Writer writer = new Hpack.Writer(block);

    @Override
    public void resize(long size) throws NotOk {
      if (size > Integer.MAX_VALUE) throw unsupported(); // OkHttp holds a setting in an int.
      writer.setHeaderTableSizeSetting((int) size);
    }

    @Override
    public byte[] encode(List<Field> fields) throws NotOk {
      List<Header> headers = new ArrayList<>();
      for (Field field : fields) {
        headers.add(new Header(ByteString.of(field.name()), ByteString.of(field.value())));
      }
      try {
        writer.writeHeaders(headers);
      } catch (IOException reason) {
        throw error(reason);
      }
      return block.readByteArray();
    }
  }

  private static List<Field> fieldsOf(List<Header> headers) {
    List<Field> fields = new ArrayList<>();
    for (Header header : headers) {
      fields.add(new Field(header.name.toByteArray(), header.value.toByteArray()));
    }
    return fields;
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
    new Adapter().serve("okhttp");
  }
}
