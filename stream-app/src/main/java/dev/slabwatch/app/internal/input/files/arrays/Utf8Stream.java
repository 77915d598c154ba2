package dev.slabwatch.app.internal.input.files.arrays;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;

/** Text as UTF-8 bytes, handed on as it arrives. */
final class Utf8Stream extends InputStream {
    private final Reader text;
    private final char[] characters = new char[1 << 13];
    private ByteBuffer bytes = ByteBuffer.allocate(0);

    Utf8Stream(Reader text) {
        this.text = text;
    }

    @Override
    public int read() throws IOException {
        return fill() ? bytes.get() & 0xff : -1;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        if (!fill()) {
            return -1;
        }
        int count = Math.min(length, bytes.remaining());
        bytes.get(into, offset, count);
        return count;
    }

    private boolean fill() throws IOException {
        if (!bytes.hasRemaining()) {
            try {
                int count = Math.max(0, text.read(characters, 0, characters.length - 1));
                if (count > 0 && Character.isHighSurrogate(characters[count - 1])) {
                    characters[count++] = (char) text.read();
                }
                bytes = UTF_8.encode(CharBuffer.wrap(characters, 0, count));
            } catch (CharacterCodingException e) {
                throw new IOException("its text is not valid in the encoding that its first bytes or --encoding name");
            }
        }
        return bytes.hasRemaining();
    }
}
