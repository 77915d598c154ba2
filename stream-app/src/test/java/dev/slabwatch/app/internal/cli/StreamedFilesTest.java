package dev.slabwatch.app.internal.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slabwatch.app.internal.input.files.SlabFile;
import dev.slabwatch.app.internal.input.files.source.FileEntry;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StreamedFilesTest {
    private static final Path STDIN = Path.of("-");

    private final InputStream original = System.in;

    @AfterEach
    void restoreStandardInput() {
        System.setIn(original);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1,2\n3,4\n",
                "{\"values\": [1, 2]}\r{\"values\": [3, 4]}",
                "[{\"values\": [1, 2], \"id\": \"}\\\"\"},\n {\"values\":\n [3, 4]}]",
                "{\n \"values\": [1, 2]\n}\n{\n \"values\": [3, 4]\n}\n"
            })
    void textIsRecognisedOnStandardInputInAnyUnicodeEncodingGzippedOrNot(String text) throws IOException {
        for (byte[] bytes : List.of(
                text.getBytes(UTF_8),
                ("\ufeff" + text).getBytes(UTF_8),
                text.getBytes(UTF_16),
                gzip(text.getBytes(UTF_8)))) {
            Reading reading = piped(bytes, "");
            assertThat(reading.text()).containsExactly("[] [1.0, 2.0]", "[] [3.0, 4.0]");
            assertThat(reading.bad()).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({"False, 1234", "True, 1324"})
    void aNumpyArrayComesThroughAPipe(String fortran, String digits) throws IOException {
        String header = "{'descr': '|u1', 'fortran_order': " + fortran + ", 'shape': (2, 2)}";
        byte[] bytes = ("\u0093NUMPY\1\0" + (char) header.length() + "\0" + header + digits).getBytes(ISO_8859_1);
        assertThat(piped(gzip(bytes), "").text()).containsExactly("[] [49.0, 50.0]", "[] [51.0, 52.0]");
        assertThatThrownBy(() -> piped(Arrays.copyOf(bytes, bytes.length - 1), ""))
                .hasMessageContaining("cut short");
    }

    @Test
    void gzipThatEndsEarlyAndForeignFormatsSayWhatTheyAre() throws IOException {
        byte[] packed = gzip("1,2\n".repeat(100).getBytes(UTF_8));
        assertThatThrownBy(() -> piped(Arrays.copyOf(packed, packed.length - 9), ""))
                .hasMessageContaining("gzip data is cut short");
        assertThatThrownBy(() -> piped("PK\3\4 and so on".getBytes(UTF_8), "")).hasMessageContaining("save it as CSV");
    }

    @ParameterizedTest
    @ValueSource(strings = {"png", "jpeg"})
    @Timeout(30)
    void eachImageOfAPipeIsReadBeforeTheNextIsWritten(String format) throws IOException {
        ByteArrayOutputStream image = new ByteArrayOutputStream();
        BufferedImage noise = new BufferedImage(40, 30, BufferedImage.TYPE_3BYTE_BGR);
        noise.setRGB(0, 0, 40, 30, new Random(1).ints(1200).toArray(), 0, 40);
        ImageIO.write(noise, format, image);
        PipedOutputStream pipe = new PipedOutputStream();
        System.setIn(new PipedInputStream(pipe, 1 << 16));
        image.writeTo(pipe);
        try (SlabFile file = Reading.open(STDIN, "", new StringWriter())) {
            for (int frame = 0; frame < 3; frame++) {
                assertThat(file.next().orElseThrow())
                        .isInstanceOfSatisfying(
                                FileEntry.Good.class,
                                good -> assertThat(good.original().orElseThrow())
                                        .isEqualTo(image.toByteArray()));
                pipe.write(image.toByteArray(), 0, frame < 2 ? image.size() : 100);
            }
            pipe.close();
            assertThat(file.next().orElseThrow()).isInstanceOf(FileEntry.Bad.class);
            assertThat(file.next()).isEmpty();
        }
    }

    /** Each frame is (½, −¼) then (−½, ¼), and one more sample is left over. */
    @ParameterizedTest
    @CsvSource({
        "1, 1, false, true",
        "1, 2, false, false",
        "1, 3, true, true",
        "1, 4, true, false",
        "3, 4, false, true",
        "3, 8, true, true"
    })
    void soundBecomesACovarianceAFrame(short kind, int bytes, boolean extensible, boolean lengthKnown) {
        ByteBuffer wav = ByteBuffer.allocate(300).order(ByteOrder.LITTLE_ENDIAN);
        wav.put("RIFF....WAVELIST\1\0\0\0x\0fmt ".getBytes(UTF_8)).putInt(extensible ? 40 : 16);
        wav.putShort(extensible ? (short) 0xfffe : kind)
                .putShort((short) 2)
                .putInt(8)
                .putInt(16 * bytes);
        wav.putShort((short) (2 * bytes)).putShort((short) (8 * bytes));
        if (extensible) {
            wav.putLong(22).putShort(kind).put(new byte[14]);
        }
        wav.put("data".getBytes(UTF_8)).putInt(lengthKnown ? 10 * bytes : -1);
        for (double value : new double[] {.5, -.25, -.5, .25, .5, -.25, -.5, .25, .5, .5}) {
            long bits = (long) Math.scalb(value, 8 * bytes - 1) + (bytes == 1 ? 128 : 0);
            if (kind == 3) {
                bits = bytes == 4 ? Float.floatToIntBits((float) value) : Double.doubleToLongBits(value);
            }
            wav.putLong(wav.position(), bits).position(wav.position() + bytes);
        }
        Reading reading = piped(
                Arrays.copyOf(wav.array(), wav.position() + (lengthKnown ? 50 : 0)),
                "--frame-length 250ms --start 2026-05-01");
        assertThat(reading.text())
                .containsExactly(
                        "2026-05-01T00:00:00Z [] [0.25, -0.125, -0.125, 0.0625]",
                        "2026-05-01T00:00:00.250Z [] [0.25, -0.125, -0.125, 0.0625]");
        assertThat(reading.log()).contains("the last 1 sample");
    }

    private static Reading piped(byte[] bytes, String flags) {
        System.setIn(new ByteArrayInputStream(bytes));
        return Reading.of(STDIN, flags);
    }

    /** Writes two members, as joining gzip files does. */
    private static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        for (byte[] part : List.of(Arrays.copyOf(bytes, 3), Arrays.copyOfRange(bytes, 3, bytes.length))) {
            try (OutputStream out = new GZIPOutputStream(packed)) {
                out.write(part);
            }
        }
        return packed.toByteArray();
    }
}
