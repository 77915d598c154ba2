package dev.slabwatch.schemas.internal.slab;

import static dev.slabwatch.model.data.RefusedSlabException.malformed;

import dev.slabwatch.model.data.RefusedSlabException;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.DataBufferByte;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;

/** Reads an image as height × width × channel: one channel if grey, else red, green and blue. Alpha is dropped. */
public final class ImageSlabReader {
    private ImageSlabReader() {}

    /** Reads an image in the format that ImageIO knows by this name. */
    public static Slab read(byte[] record, String format, CellLimit limit) {
        ImageReader reader = ImageIO.getImageReadersByFormatName(format).next();
        // The JPEG reader only warns of a file that ends early, and paints the rest grey.
        List<String> warnings = new ArrayList<>();
        reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
        try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(record))) {
            reader.setInput(in, true, true);
            limit.check(Shape.of(reader.getHeight(0), reader.getWidth(0)));
            limit.check(Shape.of(
                    reader.getHeight(0),
                    reader.getWidth(0),
                    channels(reader.getImageTypes(0).next().getColorModel())));
            BufferedImage image = reader.read(0);
            if (warnings.stream().anyMatch(warning -> warning.contains("remature end"))) {
                throw malformed("the " + format + " image is cut short");
            }
            return slab(image);
        } catch (RefusedSlabException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw malformed("the " + format + " image is damaged or cut short: " + e.getMessage());
        } finally {
            reader.dispose();
        }
    }

    private static int channels(ColorModel colours) {
        if (colours instanceof IndexColorModel palette) {
            boolean grey = IntStream.range(0, palette.getMapSize())
                    .allMatch(n -> palette.getRed(n) == palette.getGreen(n) && palette.getRed(n) == palette.getBlue(n));
            return grey ? 1 : 3;
        }
        return switch (colours.getColorSpace().getType()) {
            case ColorSpace.TYPE_GRAY -> 1;
            case ColorSpace.TYPE_RGB -> 3;
            default -> throw malformed("the image is neither grey nor RGB; convert it to one of them");
        };
    }

    private static Slab slab(BufferedImage image) {
        int channels = channels(image.getColorModel());
        Shape shape = Shape.of(image.getHeight(), image.getWidth(), channels);
        Raster raster = image.getRaster();
        if (image.getType() == BufferedImage.TYPE_3BYTE_BGR) {
            return Slab.bytes(shape, swapRedAndBlue(((DataBufferByte) raster.getDataBuffer()).getData()));
        }
        if (image.getColorModel() instanceof IndexColorModel palette) {
            return Slab.bytes(shape, resolve(raster, palette, channels));
        }
        Raster opaque = raster.createChild(
                0,
                0,
                image.getWidth(),
                image.getHeight(),
                0,
                0,
                IntStream.range(0, channels).toArray());
        if (raster.getDataBuffer() instanceof DataBufferByte) {
            return Slab.bytes(shape, (byte[]) opaque.getDataElements(0, 0, image.getWidth(), image.getHeight(), null));
        }
        return Slab.dense(
                shape, opaque.getPixels(0, 0, image.getWidth(), image.getHeight(), new double[(int) shape.cells()]));
    }

    private static byte[] swapRedAndBlue(byte[] pixels) {
        for (int at = 0; at < pixels.length; at += 3) {
            byte blue = pixels[at];
            pixels[at] = pixels[at + 2];
            pixels[at + 2] = blue;
        }
        return pixels;
    }

    private static byte[] resolve(Raster raster, IndexColorModel palette, int channels) {
        byte[][] colours = new byte[3][256];
        palette.getReds(colours[0]);
        palette.getGreens(colours[1]);
        palette.getBlues(colours[2]);
        byte[] pixels = new byte[raster.getHeight() * raster.getWidth() * channels];
        int[] row = new int[raster.getWidth()];
        int at = 0;
        for (int y = 0; y < raster.getHeight(); y++) {
            for (int index : raster.getSamples(0, y, row.length, 1, 0, row)) {
                for (int channel = 0; channel < channels; channel++) {
                    pixels[at++] = colours[channel][index];
                }
            }
        }
        return pixels;
    }
}
