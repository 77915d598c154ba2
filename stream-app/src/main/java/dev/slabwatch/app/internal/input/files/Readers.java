package dev.slabwatch.app.internal.input.files;

import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.Interval;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.arrays.JsonRecords;
import dev.slabwatch.app.internal.input.files.arrays.NpyFile;
import dev.slabwatch.app.internal.input.files.media.ImageFiles;
import dev.slabwatch.app.internal.input.files.media.ImageStream;
import dev.slabwatch.app.internal.input.files.media.SoundFrames;
import dev.slabwatch.app.internal.input.files.source.Input;
import dev.slabwatch.app.internal.input.files.source.NaturalOrder;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.app.internal.input.files.source.SlabSource;
import dev.slabwatch.app.internal.input.files.source.TimeRange;
import dev.slabwatch.app.internal.input.files.spelling.Times;
import dev.slabwatch.app.internal.input.files.table.Columns;
import dev.slabwatch.app.internal.input.files.table.LongForm;
import dev.slabwatch.app.internal.input.files.table.MatrixFiles;
import dev.slabwatch.app.internal.input.files.table.TableRequest;
import dev.slabwatch.app.internal.input.files.table.WideForm;
import dev.slabwatch.app.internal.input.intake.Intake;
import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.schemas.internal.slab.CellLimit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The one place that picks a reader. It refuses a flag that the reader would not heed. */
final class Readers {
    private final Path path;
    private final ReadOptions options;
    private final Config config;
    private final Notes notes;
    private final TableRequest tables;
    private final ZoneId zone;

    Readers(Path path, ReadOptions options, TimeRange range, Config config, Notes notes) {
        this.path = path;
        this.options = options;
        this.config = config;
        this.notes = notes;
        tables = new TableRequest(options.columns(), options.spelling(), range, config, notes);
        zone = config.zone();
    }

    SlabSource open() throws IOException {
        if (!Input.isStandardInput(path) && Files.isDirectory(path)) {
            return openFolder();
        }
        Input input = new Input(path);
        try {
            return open(input, options.format().isPresent() ? options.format().get() : Format.of(path, input));
        } catch (IOException | RuntimeException e) {
            input.close();
            throw e;
        }
    }

    private SlabSource open(Input input, Format format) throws IOException {
        checkFlags(format);
        CellLimit limit = new CellLimit(config.get(ServiceSettings.MAX_CELLS));
        return switch (format) {
            case CSV -> openTable(input);
            case JSONL ->
                SavedQuery.isIn(input)
                        ? new SavedQuery(input, config.detector().get(DetectorSettings.MAX_NAMES), notes)
                        : new JsonRecords(input, options.spelling().encoding(), new Intake(config));
            case NPY -> new NpyFile(input, limit);
            case IMAGES -> openImages(input);
            case WAV ->
                new SoundFrames(
                        input,
                        options.frameLength().orElse(SoundFrames.DEFAULT_LENGTH),
                        options.timing()
                                .start()
                                .map(time -> Times.ofFlag("--start", time, zone))
                                .orElse(0L),
                        limit,
                        notes);
        };
    }

    /** A file named as an image is one image, whatever a camera has put after it. */
    private SlabSource openImages(Input input) throws IOException {
        if (options.format().isEmpty()
                && input.plainFile().filter(Format.IMAGES::isNameOf).isPresent()) {
            input.close();
            return new ImageFiles(List.of(path), new Intake(config));
        }
        return new ImageStream(input, new Intake(config));
    }

    private SlabSource openTable(Input input) throws IOException {
        Optional<String> every = options.timing().every();
        refuseIf(
                options.columns().time().isPresent() && options.timing().start().isPresent(),
                "--start is for slabs with no time, but --time gives these theirs; --since leaves out early rows");
        if (!options.columns().areOfEvents()) {
            refuseIf(
                    options.columns().time().isPresent() && every.isPresent(),
                    "--time with --every gathers rows into intervals, and needs --axes; for a slab a row, leave out --every");
            return WideForm.open(
                    input, tables, every.isPresent() || options.timing().start().isPresent());
        }
        refuseIf(
                every.isEmpty(),
                (options.columns().axes().isEmpty() ? "--measures" : "--axes")
                        + " needs --every, the interval that makes a slab, such as 5m, 1d or 1mo");
        return new LongForm(input, tables, interval(every.orElseThrow()));
    }

    private Interval interval(String every) {
        try {
            return Interval.parse(every, zone);
        } catch (IllegalArgumentException e) {
            throw Failure.badInput("--every is \"" + every + "\", but must be " + Interval.ALLOWED);
        }
    }

    /** Takes the kind of which the folder has more files, so that a list of labels may lie among frames. */
    private SlabSource openFolder() throws IOException {
        List<Path> all = NaturalOrder.list(path);
        Format format = options.format()
                .orElse(count(all, Format.CSV) > count(all, Format.IMAGES) ? Format.CSV : Format.IMAGES);
        refuseIf(format != Format.CSV && format != Format.IMAGES, "a folder's --format is csv or images");
        refuseIf(
                count(all, format) == 0,
                "the folder " + path + " holds no PNG or JPEG images, and no CSV or TSV files");
        refuseIf(
                options.columns().time().isPresent(),
                "--time and --axes are for one table, but " + path
                        + " is a folder; --start and --every give its files times");
        checkFlags(format);
        List<Path> strays = all.stream().filter(file -> !format.isNameOf(file)).toList();
        if (!strays.isEmpty()) {
            notes.add(
                    "left-out",
                    "passed over " + Terminal.count(strays.size(), "file") + " of another kind, such as "
                            + strays.get(0));
        }
        List<Path> files = all.stream().filter(format::isNameOf).toList();
        return format == Format.CSV ? new MatrixFiles(files, tables) : new ImageFiles(files, new Intake(config));
    }

    private void checkFlags(Format format) {
        String kind =
                ", but " + Input.name(path) + " is read as " + format.name().toLowerCase(Locale.ROOT) + " (--format)";
        refuseIf(
                format != Format.CSV && !options.columns().equals(Columns.UNSTATED),
                "--time, --axes and --ignore are for CSV and TSV" + kind);
        refuseIf(format != Format.WAV && options.frameLength().isPresent(), "--frame-length is for WAV" + kind);
        refuseIf(
                format == Format.WAV && options.timing().every().isPresent(),
                "sound is cut by --frame-length, not --every");
    }

    private static long count(List<Path> files, Format format) {
        return files.stream().filter(format::isNameOf).count();
    }

    private static void refuseIf(boolean wrong, String message) {
        if (wrong) {
            throw Failure.badInput(message);
        }
    }
}
