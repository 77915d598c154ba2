package dev.slabwatch.schemas.internal.state;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.UnsafeByteOperations;
import dev.slabwatch.model.data.Checkpoint;
import dev.slabwatch.schemas.internal.proto.StateProto;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.CRC32C;

/** Turns a checkpoint into versioned, checksummed Protobuf, and back. */
public final class CheckpointCodec {
    private CheckpointCodec() {}

    public static byte[] encode(Checkpoint checkpoint) {
        StateProto.Checkpoint.Builder message = StateProto.Checkpoint.newBuilder()
                .setNextSeq(checkpoint.nextSeq())
                .setSettings(checkpoint.settings());
        Arrays.stream(checkpoint.retained()).forEach(message::addRetained);
        checkpoint.parts().forEach((name, part) -> message.addParts(pack(part).setName(name)));
        ByteString body = message.build().toByteString();
        return StateProto.SealedCheckpoint.newBuilder()
                .setVersion(checkpoint.version())
                .setBody(body)
                .setChecksum(checksum(checkpoint.version(), body))
                .build()
                .toByteArray();
    }

    /** Returns about the length that {@link #encode} would give, at far less cost. */
    public static long roughSize(Checkpoint checkpoint) {
        return 2L * checkpoint.retained().length
                + checkpoint.parts().values().stream()
                        .mapToLong(CheckpointCodec::roughSize)
                        .sum();
    }

    private static long roughSize(Checkpoint.Part part) {
        if (part instanceof Checkpoint.Longs longs) {
            return Arrays.stream(longs.values())
                    .map(CodedOutputStream::computeSInt64SizeNoTag)
                    .sum();
        }
        if (part instanceof Checkpoint.Doubles doubles) {
            return (long) Double.BYTES * doubles.values().length;
        }
        if (part instanceof Checkpoint.Floats floats) {
            return (long) Float.BYTES * floats.values().length;
        }
        return ((Checkpoint.Texts) part)
                .values().stream().mapToLong(text -> 2 + text.length()).sum();
    }

    /**
     * Reads what {@link #encode} wrote.
     *
     * @throws IllegalArgumentException if the bytes are damaged
     * @throws NewerStateException if a later release wrote them
     */
    public static Checkpoint decode(byte[] bytes) {
        try {
            StateProto.SealedCheckpoint sealed = StateProto.SealedCheckpoint.parseFrom(bytes);
            if (sealed.getVersion() < 1 || sealed.getChecksum() != checksum(sealed.getVersion(), sealed.getBody())) {
                throw new IllegalArgumentException("its checksum is wrong");
            }
            if (sealed.getVersion() > Checkpoint.VERSION) {
                throw new NewerStateException(sealed.getVersion(), Checkpoint.VERSION);
            }
            StateProto.Checkpoint message = StateProto.Checkpoint.parseFrom(sealed.getBody());
            SortedMap<String, Checkpoint.Part> parts = new TreeMap<>();
            message.getPartsList().forEach(part -> parts.put(part.getName(), unpack(part)));
            return new Checkpoint(
                    sealed.getVersion(),
                    message.getNextSeq(),
                    message.getSettings(),
                    longs(message.getRetainedList()),
                    parts);
        } catch (InvalidProtocolBufferException e) {
            throw new IllegalArgumentException("it is not valid Protobuf", e);
        }
    }

    private static StateProto.Checkpoint.Part.Builder pack(Checkpoint.Part part) {
        StateProto.Checkpoint.Part.Builder message = StateProto.Checkpoint.Part.newBuilder();
        if (part instanceof Checkpoint.Longs longs) {
            StateProto.Checkpoint.Longs.Builder values = StateProto.Checkpoint.Longs.newBuilder();
            Arrays.stream(longs.values()).forEach(values::addValues);
            return message.setLongs(values);
        }
        if (part instanceof Checkpoint.Doubles doubles) {
            ByteBuffer packed = ByteBuffer.allocate(Double.BYTES * doubles.values().length);
            packed.order(LITTLE_ENDIAN).asDoubleBuffer().put(doubles.values());
            return message.setDoubles(UnsafeByteOperations.unsafeWrap(packed.array()));
        }
        if (part instanceof Checkpoint.Floats floats) {
            ByteBuffer packed = ByteBuffer.allocate(Float.BYTES * floats.values().length);
            packed.order(LITTLE_ENDIAN).asFloatBuffer().put(floats.values());
            return message.setFloats(UnsafeByteOperations.unsafeWrap(packed.array()));
        }
        return message.setTexts(
                StateProto.Checkpoint.Texts.newBuilder().addAllValues(((Checkpoint.Texts) part).values()));
    }

    private static Checkpoint.Part unpack(StateProto.Checkpoint.Part part) {
        return switch (part.getValuesCase()) {
            case LONGS -> new Checkpoint.Longs(longs(part.getLongs().getValuesList()));
            case DOUBLES -> {
                double[] values = new double[part.getDoubles().size() / Double.BYTES];
                littleEndian(part.getDoubles()).asDoubleBuffer().get(values);
                yield new Checkpoint.Doubles(values);
            }
            case FLOATS -> {
                float[] values = new float[part.getFloats().size() / Float.BYTES];
                littleEndian(part.getFloats()).asFloatBuffer().get(values);
                yield new Checkpoint.Floats(values);
            }
            case TEXTS -> new Checkpoint.Texts(List.copyOf(part.getTexts().getValuesList()));
            case VALUES_NOT_SET -> throw new IllegalArgumentException("its part " + part.getName() + " is empty");
        };
    }

    private static ByteBuffer littleEndian(ByteString bytes) {
        return bytes.asReadOnlyByteBuffer().order(LITTLE_ENDIAN);
    }

    private static long[] longs(List<Long> values) {
        return values.stream().mapToLong(Long::longValue).toArray();
    }

    private static int checksum(int version, ByteString body) {
        CRC32C checksum = new CRC32C();
        checksum.update(ByteBuffer.allocate(Integer.BYTES).putInt(version).array());
        checksum.update(body.asReadOnlyByteBuffer());
        return (int) checksum.getValue();
    }
}
