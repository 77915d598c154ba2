package dev.slabwatch.schemas;

import static dev.slabwatch.model.data.RefusedSlabException.malformed;

import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.schemas.internal.slab.CellLimit;
import dev.slabwatch.schemas.internal.slab.ImageSlabReader;
import dev.slabwatch.schemas.internal.slab.JsonSlabReader;
import dev.slabwatch.schemas.internal.slab.JsonSlabWriter;
import dev.slabwatch.schemas.internal.slab.NpyHeader;
import dev.slabwatch.schemas.internal.slab.ProtobufSlabReader;
import dev.slabwatch.schemas.internal.slab.ProtobufSlabWriter;

/** Turns a record's bytes into a slab, and back. Thread-safe. */
public final class SlabCodec {
    /** Confluent's prefix is a zero byte and a four-byte schema id. */
    private static final int CONFLUENT_PREFIX = 5;

    private final CellLimit limit;

    /** Makes a codec that refuses a slab of more than {@code maxCells} dense or listed cells before allocating it. */
    public SlabCodec(int maxCells) {
        this.limit = new CellLimit(maxCells);
    }

    /**
     * Reads JSON, Protobuf, NumPy, PNG or JPEG, as told by the first bytes.
     *
     * @throws RefusedSlabException if the bytes are not a slab
     */
    public Slab decode(byte[] record) {
        if (record.length == 0) {
            throw malformed("the record is empty; to forget a stream, send a null value");
        }
        if (startsWith(record, 0x93, 'N', 'U', 'M', 'P', 'Y')) {
            return NpyHeader.readRecord(record, limit);
        }
        if (startsWith(record, 0x89, 'P', 'N', 'G')) {
            return ImageSlabReader.read(record, "PNG", limit);
        }
        if (startsWith(record, 0xff, 0xd8, 0xff)) {
            return ImageSlabReader.read(record, "JPEG", limit);
        }
        int start = record[0] == 0 && record.length > CONFLUENT_PREFIX ? CONFLUENT_PREFIX : 0;
        if (startsWith(record, 0xef, 0xbb, 0xbf) || opensJson(record, start)) {
            return JsonSlabReader.read(record, start, limit);
        }
        return ProtobufSlabReader.read(record, start, limit);
    }

    /** Returns one line of JSON that decodes to the same cells, names, time and id. */
    public static byte[] toJson(Slab slab) {
        return JsonSlabWriter.write(slab);
    }

    /** Returns Protobuf that decodes to the same slab, with values of the narrowest type that loses nothing. */
    public static byte[] toProtobuf(Slab slab) {
        return ProtobufSlabWriter.write(slab);
    }

    private static boolean opensJson(byte[] record, int start) {
        int at = start;
        while (at < record.length && " \t\r\n".indexOf(record[at]) >= 0) {
            at++;
        }
        return at < record.length && (record[at] == '{' || record[at] == '[');
    }

    private static boolean startsWith(byte[] record, int... magic) {
        for (int at = 0; at < magic.length; at++) {
            if (at == record.length || (record[at] & 0xff) != magic[at]) {
                return false;
            }
        }
        return true;
    }
}
