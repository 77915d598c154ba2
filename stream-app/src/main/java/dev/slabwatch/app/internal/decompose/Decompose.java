package dev.slabwatch.app.internal.decompose;

import dev.slabwatch.app.internal.decompose.stack.Heap;
import dev.slabwatch.app.internal.decompose.stack.NamedTensor;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.input.files.SlabFile;
import dev.slabwatch.app.internal.input.files.source.Notes;
import dev.slabwatch.app.internal.text.Progress;
import dev.slabwatch.app.internal.text.Terminal;
import dev.slabwatch.model.Decomposition;
import dev.slabwatch.model.RankChoice;
import dev.slabwatch.model.Solvers;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.fit.Effort;
import dev.slabwatch.model.fit.Tensor;
import dev.slabwatch.model.settings.PerMode;
import dev.slabwatch.model.settings.Setting;
import dev.slabwatch.model.settings.Settings;
import dev.slabwatch.model.settings.SolverSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Fits one model to a whole file, and writes what it shows to a folder. */
public final class Decompose {
    private final FitRequest request;
    private final Progress progress;
    private final Notes notes;

    public Decompose(FitRequest request, Progress progress) {
        this.request = request;
        this.progress = progress;
        notes = new Notes(note -> progress.say("note: " + note));
    }

    /** Fills and commits the folder, and returns a few lines about the fit that are safe to print. */
    public List<String> run(SlabFile file, OutputFolder folder) {
        progress.show("reading");
        NamedTensor data = NamedTensor.read(file, request.settings(), request.transform(), notes);
        ModeNames labels = new ModeNames(data);
        Settings settings = request.settings()
                .with(
                        SolverSettings.METHOD.name(),
                        SolverSettings.method(request.settings(), data.frames())
                                .name()
                                .toLowerCase(Locale.ROOT));
        check(data, settings);
        folder.requireFree(plannedFiles(labels, settings));
        try {
            Result result = fit(labels, settings);
            progress.show("writing");
            Outliers outliers = new Outliers(result, request.outlierRows());
            write(result, outliers, folder);
            List<Notes.Note> allNotes =
                    Stream.concat(file.notes().stream(), notes.all().stream()).toList();
            FitSummary.write(folder, request, result, outliers, allNotes);
            folder.commit();
            return FitText.lines(result, outliers);
        } catch (IOException | UncheckedIOException e) {
            throw Failure.of("cannot write to " + folder, e);
        } catch (OutOfMemoryError e) {
            Tensor tensor = data.tensor();
            throw Heap.ofProcess()
                    .tooSmallFor(
                            tensor.length(0),
                            (double) tensor.length(0) * tensor.grid().size());
        }
    }

    private void check(NamedTensor data, Settings settings) {
        if (request.images() && !data.frames()) {
            throw Failure.badInput("--images is for frames, but these slabs are " + data.slabShape()
                    + "; --parts writes the same as arrays");
        }
        if (request.parts() && !data.tensor().grid().isFull()) {
            throw Failure.badInput("--parts writes every cell, and this sparse tensor has too many;"
                    + " the factors and outliers.csv hold its two parts");
        }
        int order = data.tensor().order();
        for (Setting<?> setting : SolverSettings.ALL) {
            // No mode has the number -1, so it gets only a value that was given for all modes.
            if (settings.get(setting) instanceof PerMode<?> values
                    && IntStream.rangeClosed(order, Slab.MAX_AXES)
                            .anyMatch(mode -> !values.get(mode).equals(values.get(-1)))) {
                throw Failure.badInput("setting \"" + setting.name() + "\" is \"" + settings.text(setting)
                        + "\", but this tensor's only modes are "
                        + String.join(", ", ModeNames.MODES.subList(0, order)));
            }
        }
    }

    private List<String> plannedFiles(ModeNames labels, Settings settings) {
        List<String> names = new ArrayList<>(List.of(Tables.WEIGHTS, Tables.MEMBERS, Outliers.FILE));
        IntStream.range(0, labels.data().tensor().order()).forEach(mode -> names.add(Tables.factorFile(labels, mode)));
        if (settings.get(SolverSettings.METHOD) == SolverSettings.Method.RTCUR) {
            names.add(Tables.CORE);
        }
        if (request.parts()) {
            names.addAll(List.of(Parts.LOW_RANK, Parts.SPARSE));
        }
        for (int seq = 0; request.images() && seq < labels.data().stamps().size(); seq++) {
            names.addAll(List.of(Pictures.background(seq), Pictures.foreground(seq)));
        }
        return names;
    }

    private Result fit(ModeNames labels, Settings settings) {
        Tensor tensor = labels.data().tensor();
        String method = settings.text(SolverSettings.METHOD);
        try {
            RankChoice choice = settings.get(SolverSettings.RANK)
                    .map(rank -> new RankChoice(rank, List.of()))
                    .orElseGet(() -> chooseRank(tensor, settings));
            String stage = "fitting " + method + " at rank " + choice.rank();
            progress.show(stage);
            Effort effort = request.effort()
                    .withProgress((sweep, objective) -> progress.show(stage + ": sweep " + sweep + " of at most "
                            + request.effort().sweeps() + ", objective " + Terminal.number(objective)));
            Decomposition found = Decomposition.of(tensor, settings, choice.rank(), effort);
            if (!found.fit().converged()) {
                notes.add(
                        "not-converged",
                        "the fit did not converge in "
                                + Terminal.count(found.fit().sweeps(), "sweep")
                                + "; raise --sweeps or --tolerance, or try a lower --rank");
            }
            return new Result(
                    labels, settings, choice, found, Components.of(found.fit().model(), settings));
        } catch (IllegalArgumentException e) {
            throw Failure.badInput(String.valueOf(e.getMessage()));
        } catch (ArithmeticException e) {
            throw Failure.badInput(method + " failed in single precision: " + e.getMessage()
                    + ". If the values are very large or small, rescale them or give --transform log");
        }
    }

    private RankChoice chooseRank(Tensor tensor, Settings settings) {
        progress.show("choosing a rank: trying 1");
        return RankChoice.of(
                tensor,
                Solvers.of(settings),
                request.effort(),
                trial -> progress.show("choosing a rank: rank " + trial.rank() + " has the error "
                        + Terminal.number(trial.error()) + ", trying " + (trial.rank() + 1)));
    }

    private void write(Result result, Outliers outliers, OutputFolder folder) throws IOException {
        Tables.write(result, folder);
        outliers.write(folder);
        if (request.parts()) {
            Parts.write(result, folder);
        }
        if (request.images()) {
            new Pictures(result).write(folder);
        }
    }
}
