// The hpackcheck adapter protocol (docs/adapters.md) for a Java library that takes whole blocks.
package hpackcheck;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

public abstract class Protocol {
  public record Field(byte[] name, byte[] value, boolean neverIndexed) {
    public Field(byte[] name, byte[] value) {
      this(name, value, false);
    }
  }

  /** An answer other than `ok`. Any other exception is a crash, and is reported as one. */
  public static final class NotOk extends Exception {
    private static final long serialVersionUID = 1;

    private NotOk(String answer) {
      super(answer, /* cause= */ null, /* enableSuppression= */ false, /* stackTrace= */ false);
    }
  }

  public static NotOk unsupported() {
    return new NotOk("unsupported");
  }

  public static NotOk refused() {
    return new NotOk("refused");
  }

  public static NotOk error(Exception reason) {
    return new NotOk("error " + String.valueOf(reason.getMessage()).replaceAll("[^ -~]", " "));
  }

  /** A decoder or an encoder. It overrides the requests that its library can serve. */
  public interface Context {
    default void resize(long size) throws NotOk {
      throw unsupported();
    }

    default void limit(long size) throws NotOk {
      throw unsupported();
    }

    default List<Field> decode(byte[] block) throws NotOk {
      throw unsupported();
    }

    default byte[] encode(List<Field> fields) throws NotOk {
      throw unsupported();
    }

    default List<Field> table() throws NotOk {
      throw unsupported();
    }
  }

  protected abstract Context newDecoder();

  protected abstract Context newEncoder();

  private static final HexFormat HEX = HexFormat.of();
  private static final byte[] DIGITS = "0123456789abcdef".getBytes(ISO_8859_1);

  private Context context;
  private byte[] reply = new byte[1 << 16];
  private int length;

  /** Answers requests until the input ends. */
  public final void serve(String name) throws IOException {
    BufferedReader input =
        new BufferedReader(new InputStreamReader(System.in, ISO_8859_1), 1 << 16);
    OutputStream output = new FileOutputStream(FileDescriptor.out);
    for (String line; (line = input.readLine()) != null; ) {
      List<String> words = Arrays.asList(line.split(" "));
      length = 0;
      try {
        write("ok");
        if (words.get(0).equals("hello")) {
          write(" " + name + " whole-blocks");
        } else {
          answer(words.get(0), words.subList(1, words.size()));
        }
      } catch (NotOk answer) {
        if (answer.getMessage().startsWith("error")) context = null;
        length = 0;
        write(answer.getMessage());
      }
      write("\n");
      output.write(reply, 0, length);
    }
  }

  private void answer(String verb, List<String> words) throws NotOk {
    if (verb.equals("new")) {
      context = null;
      if (!words.get(1).equals("rfc7541")) throw unsupported();
      context = words.get(0).equals("decoder") ? newDecoder() : newEncoder();
      return;
    }
    if (context == null) throw new NotOk("error there is no live context");
    switch (verb) {
      case "resize" -> context.resize(Long.parseLong(words.get(0)));
      case "limit" -> context.limit(Long.parseLong(words.get(0)));
      case "decode" -> writeFields(context.decode(HEX.parseHex(String.join("", words))));
      case "table" -> writeFields(context.table());
      case "encode" -> {
        write(" ");
        writeHex(context.encode(readFields(words)));
      }
      default -> throw unsupported();
    }
  }

  private static List<Field> readFields(List<String> words) {
    List<Field> fields = new ArrayList<>(words.size());
    for (String word : words) {
      String[] parts = word.split(":", -1);
      fields.add(new Field(HEX.parseHex(parts[0]), HEX.parseHex(parts[1]), parts.length > 2));
    }
    return fields;
  }

  private void writeFields(List<Field> fields) {
    for (Field field : fields) {
      write(" ");
      writeHex(field.name());
      write(":");
      writeHex(field.value());
      if (field.neverIndexed()) write(":n");
    }
  }

  private void write(String text) {
    reserve(text.length());
    for (int i = 0; i < text.length(); i++) reply[length++] = (byte) text.charAt(i);
  }

  private void writeHex(byte[] octets) {
    reserve(2 * octets.length);
    for (byte octet : octets) {
      reply[length++] = DIGITS[(octet >> 4) & 15];
      reply[length++] = DIGITS[octet & 15];
    }
  }

  private void reserve(int more) {
    if (length + more > reply.length) reply = Arrays.copyOf(reply, 2 * (length + more));
  }
}
