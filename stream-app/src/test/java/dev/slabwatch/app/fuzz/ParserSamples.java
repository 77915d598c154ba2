package dev.slabwatch.app.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.slabwatch.app.Samples;
import dev.slabwatch.app.fuzz.Parsers.Parser;
import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.schemas.SlabCodec;
import dev.slabwatch.schemas.internal.state.CheckpointCodec;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import javax.imageio.ImageIO;

/** Good inputs for each of the {@link Parsers}, to be damaged. Paths are from the module's folder. */
final class ParserSamples {
    private ParserSamples() {}

    static List<byte[]> all() throws IOException {
        List<byte[]> samples = new ArrayList<>();
        Slab slab = Samples.slabs(1, 1).get(0);
        List<byte[]> records =
                new ArrayList<>(List.of(SlabCodec.toJson(slab), npy("(2, 2, 2)", 32), image("png"), image("jpeg")));
        records.forEach(record -> samples.add(input(Parser.FILE, record)));
        for (String name : List.of("by-name", "dense-named", "sparse")) {
            byte[] json = Files.readAllBytes(Path.of("../schemas/examples/slabs", name + ".json"));
            records.addAll(List.of(json, SlabCodec.toProtobuf(new SlabCodec(100_000).decode(json))));
        }
        records.forEach(record -> samples.add(input(Parser.RECORD, record)));
        Detector detector = new Detector(DetectorSettings.defaults());
        detector.judge(slab);
        byte[] table = bytes("a,b\n1,2.5\n3,NA\n");
        samples.addAll(List.of(
                input(Parser.FILE, wav(2, 8000, 1600)),
                input(Parser.FILE, table),
                input(Parser.FILE, gzip(table)),
                input(Parser.VERDICT, Files.readAllBytes(Path.of("../schemas/examples/verdicts/alert.json"))),
                input(Parser.CHECKPOINT, CheckpointCodec.encode(detector.checkpoint())),
                input(Parser.EVENT, bytes("""
                        {"t": "2026-05-01 10:00:00", "from": "a", "to": {"name": 7}, "n": 2.5}
                        {"t": 1777629720, "from": "b", "to": {"name": true}, "n": "3"}""")),
                input(Parser.SETTINGS, bytes("""
                        rank: 4
                        event-interval: 5m
                        kafka:
                          linger.ms: 5
                        streams:
                          "cam-*": {mute: "1,*; *,b", smooth: "rows:2", time-zone: Europe/Paris}
                        """)),
                input(Parser.LABELS, bytes("seq,kind\n3,spike\n9,block\n")),
                input(Parser.LABELS, bytes("stream,from,to\ntaxi,2026-05-01 10:00,2026-05-02\n")),
                input(
                        Parser.WIDE_CSV,
                        bytes("Report\n\ntime;x;y\n31.01.2026 10:00;1,5;2\n01.02.2026 10:00;\"1.200,5\";NA\n")),
                input(
                        Parser.LONG_CSV,
                        bytes("time,from,to\n2026-05-03T10:00:00Z,a,b\n2026-05-01T10:00:00Z,\"b, c\",a\n"))));
        return samples;
    }

    static byte[] input(Parser parser, byte[] body) {
        byte kind = (byte) List.of(Parser.values()).indexOf(parser);
        return ByteBuffer.allocate(1 + body.length).put(kind).put(body).array();
    }

    static byte[] bytes(String text) {
        return text.getBytes(ISO_8859_1);
    }

    static byte[] npy(String shape, int dataBytes) {
        String header = "{'descr': '<f4', 'fortran_order': False, 'shape': " + shape + ", }\n";
        return bytes("\u0093NUMPY\u0001\0" + (char) header.length() + "\0" + header + "\0".repeat(dataBytes));
    }

    static byte[] wav(int channels, int rate, int dataBytes) {
        ByteBuffer wav = ByteBuffer.allocate(44 + dataBytes).order(ByteOrder.LITTLE_ENDIAN);
        wav.put(bytes("RIFF"))
                .putInt(36 + dataBytes)
                .put(bytes("WAVEfmt "))
                .putInt(16)
                .putShort((short) 1);
        wav.putShort((short) channels).putInt(rate).putInt(rate * channels * 2).putShort((short) (channels * 2));
        return wav.putShort((short) 16).put(bytes("data")).putInt(dataBytes).array();
    }

    static byte[] image(String format) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ImageIO.write(new BufferedImage(8, 8, BufferedImage.TYPE_3BYTE_BGR), format, out);
        return out.toByteArray();
    }

    private static byte[] gzip(byte[] plain) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (GZIPOutputStream zip = new GZIPOutputStream(out)) {
            zip.write(plain);
        }
        return out.toByteArray();
    }
}
