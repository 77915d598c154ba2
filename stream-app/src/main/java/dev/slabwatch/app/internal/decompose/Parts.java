package dev.slabwatch.app.internal.decompose;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.slabwatch.app.internal.decompose.stack.Transform;
import dev.slabwatch.model.data.Shape;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Writes the low-rank and sparse parts as NumPy arrays of the input's shape, in the user's units. */
final class Parts {
    static final String LOW_RANK = "low-rank.npy";
    static final String SPARSE = "sparse.npy";

    /** The magic string, the version and the header's length. */
    private static final int PREAMBLE = 10;

    private static final int ALIGNMENT = 64;

    private Parts() {}

    static void write(Result result, OutputFolder folder) throws IOException {
        Transform transform = result.data().transform();
        byte[] header = header(result.slabs(), result.data().slabShape());
        try (OutputStream lowRank = folder.create(LOW_RANK);
                OutputStream sparse = folder.create(SPARSE)) {
            lowRank.write(header);
            sparse.write(header);
            for (int seq = 0; seq < result.slabs(); seq++) {
                float[] values = result.data().tensor().slabs()[seq];
                float[] z = result.found().z(seq);
                float[] expected = result.found().lowRank(seq);
                float[] excess = new float[z.length];
                for (int k = 0; k < z.length; k++) {
                    expected[k] = (float) transform.undo(expected[k]);
                    excess[k] = result.isOutlier(z[k]) ? (float) (transform.undo(values[k]) - expected[k]) : 0;
                }
                lowRank.write(bytes(expected));
                sparse.write(bytes(excess));
            }
        }
    }

    private static byte[] header(int slabs, Shape shape) {
        String lengths =
                Arrays.stream(shape.lengths()).mapToObj(length -> ", " + length).collect(Collectors.joining());
        String fields = "{'descr': '<f4', 'fortran_order': False, 'shape': (" + slabs + lengths + "), }";
        String padded = fields + " ".repeat(Math.floorMod(-(PREAMBLE + fields.length() + 1), ALIGNMENT)) + "\n";
        byte[] header = new byte[PREAMBLE + padded.length()];
        ByteBuffer.wrap(header)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(new byte[] {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0})
                .putShort((short) padded.length())
                .put(padded.getBytes(US_ASCII));
        return header;
    }

    private static byte[] bytes(float[] values) {
        byte[] bytes = new byte[Float.BYTES * values.length];
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().put(values);
        return bytes;
    }
}
