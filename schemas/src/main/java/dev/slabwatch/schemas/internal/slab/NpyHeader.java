package dev.slabwatch.schemas.internal.slab;

import static dev.slabwatch.model.data.RefusedSlabException.malformed;
import static dev.slabwatch.model.data.RefusedSlabException.overLimit;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The header of NumPy's {@code .npy} format, versions 1 to 3, and how to read the numbers that follow it. */
public final class NpyHeader {
    private static final String MAGIC = "\u0093NUMPY";
    private static final int MAX_TEXT = 10_000;
    private static final Pattern TYPE = Pattern.compile("['\"]descr['\"]\\s*:\\s*['\"]([<>|=]?)([^'\"]*)['\"]");
    private static final Pattern ORDER = Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
    private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([\\d\\s,L]*)\\)");

    private final int length;
    private final Element element;
    private final ByteOrder byteOrder;
    private final boolean fortranOrder;
    private final Shape shape;

    private NpyHeader(int length, String text) {
        Matcher type =
                find(TYPE, text, "the .npy array does not hold plain numbers; save it as a float or integer array");
        this.length = length;
        this.element = element(type.group(2));
        this.byteOrder = type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        this.fortranOrder = find(ORDER, text, "the .npy header has no fortran_order")
                .group(1)
                .equals("True");
        this.shape = parseShape(
                find(SHAPE, text, "the .npy header has no valid shape").group(1));
    }

    /** Reads the header and leaves {@code in} at the first number. */
    public static NpyHeader read(InputStream in) throws IOException {
        if (!new String(in.readNBytes(MAGIC.length()), ISO_8859_1).equals(MAGIC)) {
            throw malformed("it does not start as a .npy file does; write it with numpy.save");
        }
        int version = exactly(in, 2)[0];
        if (version < 1 || version > 3) {
            throw malformed(".npy version " + version + " is not one of 1, 2 and 3");
        }
        int sizeBytes = version == 1 ? 2 : 4;
        int size = ByteBuffer.wrap(Arrays.copyOf(exactly(in, sizeBytes), 4))
                .order(ByteOrder.LITTLE_ENDIAN)
                .getInt();
        if (size < 0 || size > MAX_TEXT) {
            throw malformed("the .npy header claims to be " + Integer.toUnsignedString(size) + " bytes long");
        }
        return new NpyHeader(MAGIC.length() + 2 + sizeBytes + size, new String(exactly(in, size), ISO_8859_1));
    }

    /** Reads a record whose whole array is one slab. */
    public static Slab readRecord(byte[] record, CellLimit limit) {
        NpyHeader header;
        try {
            header = read(new ByteArrayInputStream(record));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        long needed = (long) limit.check(header.shape) * header.elementSize();
        int held = record.length - header.length;
        if (held != needed) {
            throw malformed("the .npy shape " + header.shape + " needs " + needed + " bytes, but there are " + held);
        }
        return header.slab(header.shape, ByteBuffer.wrap(record, header.length, held));
    }

    /** Returns the slab whose numbers are all that remains of {@code data}, in this header's type and order. */
    public Slab slab(Shape slab, ByteBuffer data) {
        if (slab.axes() > Slab.MAX_AXES) {
            throw malformed("a slab has one to three axes, but the array is " + slab + "; send one slab a record");
        }
        ByteBuffer rowMajor = fortranOrder ? transposed(slab, data) : data;
        if (element == Element.UINT8 && slab.axes() == 3 && (slab.length(2) == 1 || slab.length(2) == 3)) {
            byte[] pixels = new byte[rowMajor.remaining()];
            rowMajor.get(pixels);
            return Slab.bytes(slab, pixels);
        }
        return Slab.dense(slab, element.read(rowMajor.order(byteOrder)));
    }

    /** Returns the number of bytes before the first number. */
    public int length() {
        return length;
    }

    public int elementSize() {
        return element.size;
    }

    /** Says whether the first axis moves fastest. */
    public boolean fortranOrder() {
        return fortranOrder;
    }

    public Shape shape() {
        return shape;
    }

    private ByteBuffer transposed(Shape slab, ByteBuffer data) {
        int[] lengths = {1, 1, 1};
        System.arraycopy(slab.lengths(), 0, lengths, 0, slab.axes());
        byte[] rowMajor = new byte[data.remaining()];
        for (int k = 0; k < lengths[2] && data.hasRemaining(); k++) {
            for (int j = 0; j < lengths[1]; j++) {
                for (int i = 0; i < lengths[0]; i++) {
                    data.get(rowMajor, ((i * lengths[1] + j) * lengths[2] + k) * element.size, element.size);
                }
            }
        }
        return ByteBuffer.wrap(rowMajor);
    }

    private static Element element(String code) {
        return Arrays.stream(Element.values())
                .filter(element -> element.code.equals(code.equals("b1") ? "u1" : code))
                .findFirst()
                .orElseThrow(() -> malformed("the .npy type " + SlabLabels.quote(code)
                        + " is not a boolean, integer or float of up to 64 bits; convert it with astype(float)"));
    }

    private static Shape parseShape(String lengths) {
        try {
            return Shape.of(Arrays.stream(lengths.split("[\\s,L]+"))
                    .filter(length -> !length.isEmpty())
                    .mapToInt(Integer::parseInt)
                    .toArray());
        } catch (NumberFormatException e) {
            throw overLimit("the .npy shape " + SlabLabels.quote(lengths) + " has too long an axis");
        }
    }

    private static Matcher find(Pattern pattern, String text, String complaint) {
        Matcher matcher = pattern.matcher(text);
        if (!matcher.find()) {
            throw malformed(complaint);
        }
        return matcher;
    }

    private static byte[] exactly(InputStream in, int count) throws IOException {
        byte[] bytes = in.readNBytes(count);
        if (bytes.length < count) {
            throw malformed("the .npy header is cut short");
        }
        return bytes;
    }
}
