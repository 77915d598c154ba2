package dev.slabwatch.benchmarks.accuracy;

import dev.slabwatch.benchmarks.accuracy.AccuracyRow.Target;
import dev.slabwatch.benchmarks.accuracy.Drill.Result;
import dev.slabwatch.benchmarks.accuracy.Drill.Size;
import dev.slabwatch.model.Detector;
import dev.slabwatch.model.data.Slab;
import dev.slabwatch.model.data.Verdict;
import dev.slabwatch.model.settings.DetectorSettings;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Plants two drills of each size in every long stream of the dense families. Each drill counts the same.
 *
 * @param draws if it is above 0, the drills are planted this many times, each in other places
 */
record DrillTrial(List<FamilyTrial> dense, int draws) implements Trial {
    /** No drill comes before this slab, and a stream must be twice as long to get any. */
    private static final int LEAD_IN = 1500;

    /** A stream is cut after this many slabs, to keep the run short. */
    private static final int MOST_SLABS = 40_000;

    /** A drill comes at least this many slabs after a labelled one. */
    private static final int AFTER_LABEL = 60;

    private static final int PLACES_TRIED = 20;

    @Override
    public List<AccuracyRow> run() {
        List<List<Result>> results = (draws == 0 ? IntStream.of(0) : IntStream.rangeClosed(1, draws))
                .mapToObj(this::results)
                .toList();
        if (results.stream().allMatch(List::isEmpty)) {
            return List.of();
        }
        return Stream.of(Size.values())
                .flatMap(size -> Stream.of(
                        row(size, "found", Result::found, HeldFigures.DRILLS_FOUND, results),
                        row(size, "held", Result::held, HeldFigures.DRILLS_HELD, results)))
                .toList();
    }

    /** Runs every stream with the drills of this seed. A family's drills do not depend on which others are run. */
    List<Result> results(int seed) {
        return dense.parallelStream()
                .flatMap(family -> IntStream.range(0, family.streams().size())
                        .parallel()
                        .mapToObj(
                                n -> results(family.streams().get(n), new Random(Objects.hash(family.name(), n, seed))))
                        .toList()
                        .stream())
                .flatMap(List::stream)
                .toList();
    }

    /** Returns the share of these results that pass, or NaN if there are none. */
    static double share(Stream<Result> results, Predicate<Result> passes) {
        return results.mapToInt(result -> passes.test(result) ? 1 : 0).average().orElse(Double.NaN);
    }

    /** Gives each drill an equal part of the stream. It lies in that part's second half, so drills are far apart. */
    static List<Drill> choose(List<Slab> slabs, BitSet labelled, Random random) {
        if (slabs.size() < 2 * LEAD_IN) {
            return List.of();
        }
        List<Size> sizes = new ArrayList<>(List.of(Size.GROSS, Size.GROSS, Size.CLEAR, Size.CLEAR));
        Collections.shuffle(sizes, random);
        int part = (slabs.size() - Drill.LENGTH - LEAD_IN) / sizes.size();
        List<Drill> drills = new ArrayList<>();
        for (int n = 0; n < sizes.size(); n++) {
            int end = LEAD_IN + (n + 1) * part;
            for (int at : random.ints(PLACES_TRIED, end - part / 2, end).toArray()) {
                Optional<Drill> drill =
                        labelled.get(at - AFTER_LABEL, at + Drill.LENGTH).isEmpty()
                                ? Drill.choose(sizes.get(n), slabs, at, random)
                                : Optional.empty();
                if (drill.isPresent()) {
                    drills.add(drill.get());
                    break;
                }
            }
        }
        return drills;
    }

    private static List<Result> results(RealStream stream, Random random) {
        List<Slab> slabs = new ArrayList<>(
                stream.slabs().subList(0, Math.min(MOST_SLABS, stream.slabs().size())));
        List<Drill> drills = choose(slabs, stream.labelled(), random);
        if (drills.isEmpty()) {
            return List.of();
        }
        drills.forEach(drill -> drill.plantIn(slabs));
        List<Verdict> verdicts = slabs.stream()
                .limit(drills.get(drills.size() - 1).at() + (long) Drill.LENGTH)
                .map(new Detector(DetectorSettings.defaults())::judge)
                .toList();
        return drills.stream().map(drill -> drill.result(verdicts)).toList();
    }

    private AccuracyRow row(
            Size size, String verb, Predicate<Result> passes, Map<Size, Target> held, List<List<Result>> results) {
        List<Double> shares = results.stream()
                .map(draw -> share(draw.stream().filter(result -> result.size() == size), passes))
                .toList();
        return new AccuracyRow(
                "drills in dense families",
                size.title + " faults " + verb,
                dense.size() > 1 ? held.getOrDefault(size, Target.NONE) : Target.NONE,
                shares.stream().mapToDouble(Double::doubleValue).average().orElseThrow(),
                shares,
                List.of());
    }
}
