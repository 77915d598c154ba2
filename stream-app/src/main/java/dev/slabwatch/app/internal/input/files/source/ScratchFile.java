package dev.slabwatch.app.internal.input.files.source;

import dev.slabwatch.app.internal.failure.Failure;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;

/** A temporary file. On Linux and macOS it has no name once it is open, so it is gone however the process ends. */
public final class ScratchFile implements Closeable {
    private static final int BUFFER = 1 << 15;

    private final FileChannel channel;

    public ScratchFile() {
        try {
            channel = FileChannel.open(
                    Files.createTempFile("slabwatch-", ".tmp"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        } catch (IOException e) {
            throw unwritable(e);
        }
    }

    /** Returns a stream that adds to the end. Closing it flushes it, and leaves the file open. */
    public OutputStream append() {
        return new BufferedOutputStream(
                new OutputStream() {
                    @Override
                    public void write(int value) {
                        write(new byte[] {(byte) value}, 0, 1);
                    }

                    @Override
                    public void write(byte[] bytes, int offset, int length) {
                        ByteBuffer rest = ByteBuffer.wrap(bytes, offset, length);
                        try {
                            while (rest.hasRemaining()) {
                                channel.write(rest);
                            }
                        } catch (IOException e) {
                            throw unwritable(e);
                        }
                    }
                },
                BUFFER);
    }

    /** Returns a stream from this position on. Several may be read at once. */
    public InputStream readFrom(long start) {
        return new BufferedInputStream(
                new InputStream() {
                    private long position = start;

                    @Override
                    public int read() throws IOException {
                        byte[] one = new byte[1];
                        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
                    }

                    @Override
                    public int read(byte[] bytes, int offset, int length) throws IOException {
                        int read = channel.read(ByteBuffer.wrap(bytes, offset, length), position);
                        position += Math.max(0, read);
                        return read;
                    }
                },
                BUFFER);
    }

    public FileChannel channel() {
        return channel;
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    private static Failure unwritable(IOException cause) {
        return Failure.of(
                "cannot write a temporary file in " + System.getProperty("java.io.tmpdir")
                        + " (JAVA_OPTS=-Djava.io.tmpdir=DIR picks another folder)",
                cause);
    }
}
