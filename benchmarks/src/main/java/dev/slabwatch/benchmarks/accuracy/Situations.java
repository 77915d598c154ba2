package dev.slabwatch.benchmarks.accuracy;

import dev.slabwatch.benchmarks.accuracy.Situation.Demand;
import dev.slabwatch.benchmarks.accuracy.Situation.Fault;
import dev.slabwatch.benchmarks.accuracy.Situation.Quiet;
import dev.slabwatch.model.data.Shape;
import dev.slabwatch.model.data.Slab;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Habits and faults that operators meet, and that the real families are too few to show. */
final class Situations {
    private static final Duration MINUTE = Duration.ofMinutes(1);
    private static final int MINUTES_A_DAY = 1440;

    /** From this mean on, a count is drawn from the normal distribution, which is much faster. */
    private static final double LARGE_COUNT = 200;

    private final SplittableRandom random;

    /** Gives a cell's value. It is called once for each, in the order of time. */
    private interface Signal {
        double at(int t, int cell);
    }

    private Situations(long seed) {
        random = new SplittableRandom(seed);
    }

    /** Returns every situation. Each has a generator of its own, so adding one changes no other. */
    static List<Situation> all(long seed) {
        return Stream.<Function<Situations, Situation>>of(
                        Situations::dailyJob,
                        Situations::pumps,
                        Situations::counters,
                        Situations::steadyGrowth,
                        Situations::slowLeak,
                        Situations::stuckSensor,
                        Situations::vanishedHost,
                        Situations::smallCountDies,
                        Situations::thinlySpreadOutage,
                        Situations::returnFromLongOutage,
                        Situations::smoothRateFails,
                        Situations::dailyCycleHalves,
                        Situations::noiseGrows,
                        Situations::outageAfterHoliday,
                        Situations::surgeAtNight,
                        Situations::glitchAfterChange,
                        Situations::outOfStep,
                        Situations::pastEveryLevel)
                .map(maker -> maker.apply(new Situations(seed)))
                .toList();
    }

    /** A backup runs every night. It is a habit by the fourth night, but the same load at noon is a fault. */
    private Situation dailyJob() {
        int day = 288;
        int night = 60;
        Fault noon = new Fault(11 * day + 144, 11 * day + 147, 1, 2, 1);
        List<Demand> demands = new ArrayList<>(List.of(noon));
        for (int n = 0; n < 12; n++) {
            int from = n * day + night;
            demands.add(n < 3 ? Quiet.excused(from, from + 3) : new Quiet(from, from + 3, 0));
        }
        Signal load = (t, host) -> {
            boolean busy = host == 1 && ((t % day >= night && t % day < night + 3) || hits(noon, t, host));
            return random.nextGaussian(busy ? 75 : 25, 1.5);
        };
        return new Situation("daily job", Duration.ofMinutes(5), slabs(12 * day, 5, load), demands);
    }

    /** Pumps go on and off at will, which is ordinary. One then draws far more than it does when it is on. */
    private Situation pumps() {
        Fault overload = new Fault(2600, 2610, 3, 2, 1);
        boolean[] on = new boolean[5];
        int[] nextSwitch = random.ints(on.length, 0, 60).toArray();
        Signal power = (t, pump) -> {
            if (t == nextSwitch[pump]) {
                on[pump] = !on[pump];
                nextSwitch[pump] += random.nextInt(25, 95);
            }
            double usual = on[pump] ? 4 : 0.3;
            return random.nextGaussian(hits(overload, t, pump) ? 7.5 : usual, 0.05);
        };
        return byMinute("pumps", slabs(2800, on.length, power), Quiet.excused(0, 300), overload);
    }

    /** Totals that only ever grow are ordinary, and one that stands still is not. */
    private Situation counters() {
        Fault stall = new Fault(1400, 1460, 2, 15, 1);
        double[] totals = random.ints(5, 100_000, 5_000_000).asDoubleStream().toArray();
        Signal total = (t, counter) -> {
            totals[counter] += hits(stall, t, counter) ? 0 : count(250 + 150 * counter);
            return totals[counter];
        };
        return byMinute("counters", slabs(1900, totals.length, total), stall);
    }

    /** A gauge climbs steadily, and dips to a value that it had some days before. */
    private Situation steadyGrowth() {
        Fault dip = new Fault(1100, 1105, 0, 2, 1);
        Signal size = (t, cell) -> random.nextGaussian(500 + 2 * t - (hits(dip, t, cell) ? 180 : 0), 2);
        return new Situation("steady growth", Duration.ofHours(1), slabs(1400, 1, size), List.of(dip));
    }

    /** One host's memory gains a standard deviation every 50 slabs, and must be noticed before it has gained 20. */
    private Situation slowLeak() {
        Fault leak = new Fault(1000, 2600, 4, 1000, 10);
        Signal memory = (t, host) -> random.nextGaussian(800 + (hits(leak, t, host) ? 0.08 * (t - leak.from()) : 0), 4);
        return byMinute("slow leak", slabs(leak.to(), 6, memory), leak);
    }

    /** A sensor repeats one plausible reading. */
    private Situation stuckSensor() {
        Fault stuck = new Fault(900, 1150, 2, 60, 1);
        Signal reading = (t, sensor) -> hits(stuck, t, sensor) ? 60.83 : random.nextGaussian(60, 2);
        return byMinute("stuck sensor", slabs(stuck.to(), 6, reading), stuck);
    }

    /** A host that always reported has no value any more. */
    private Situation vanishedHost() {
        Fault gone = new Fault(850, 1000, 5, 30, 1);
        Signal load = (t, host) -> hits(gone, t, host) ? Double.NaN : random.nextGaussian(40, 2.5);
        return byMinute("vanished host", slabs(gone.to(), 7, load), gone);
    }

    /** A count is so small that one zero is no surprise, but it stays at zero. */
    private Situation smallCountDies() {
        Fault dead = new Fault(950, 1070, 1, 30, 1);
        return byMinute("small count dies", slabs(1200, 7, (t, cell) -> hits(dead, t, cell) ? 0 : count(5)), dead);
    }

    /** One of some 2,000 sellers stops. Its 20 or so orders a minute were spread over regions, a few in each. */
    private Situation thinlySpreadOutage() {
        Fault outage = new Fault(250, 280, Fault.ANYWHERE, 5, 15);
        List<Slab> slabs = new ArrayList<>();
        for (int t = 0; t < outage.to(); t++) {
            boolean stopped = t >= outage.from();
            // A seller's share of the orders falls with its number.
            List<String> sellers = random.doubles((long) count(400))
                    .mapToInt(share -> (int) Math.pow(2000, share))
                    .filter(seller -> !stopped || seller != 2)
                    .mapToObj(seller -> "seller-" + seller)
                    .toList();
            List<String> regions = random.ints(sellers.size(), 0, 6)
                    .mapToObj(region -> "region-" + region)
                    .toList();
            double[] orders = new double[sellers.size()];
            Arrays.fill(orders, 1);
            slabs.add(Slab.named(List.of(sellers, regions), orders));
        }
        return byMinute("thinly spread outage", slabs, outage);
    }

    /** Everything stops for so long that it becomes the new normal. Its return is no event, and blinds nothing. */
    private Situation returnFromLongOutage() {
        Fault outage = new Fault(450, 1500, Fault.ANYWHERE, 2, 1);
        Fault surge = new Fault(1950, 1953, 4, 2, 1);
        Signal requests =
                (t, cell) -> hits(outage, t, cell) ? 0 : count((50 + 10 * cell) * (hits(surge, t, cell) ? 4 : 1));
        return byMinute(
                "return from a long outage",
                slabs(2300, 12, requests),
                outage,
                new Quiet(outage.to(), outage.to() + 100, 3),
                surge);
    }

    /** Rates are means over five minutes, so they look like random walks. One fails: that lasts, and ends quietly. */
    private Situation smoothRateFails() {
        Fault outage = new Fault(3 * MINUTES_A_DAY + 600, 3 * MINUTES_A_DAY + 700, 0, 2, 44);
        double[][] recent = new double[4][5];
        Signal rate = (t, service) -> {
            recent[service][t % 5] = count(2000 * Math.pow(3, service) * daily(t)) / 60;
            double mean = Arrays.stream(recent[service]).sum() / Math.min(t + 1, 5);
            return hits(outage, t, service) ? mean / 10 : mean;
        };
        return byMinute(
                "smooth rate fails",
                slabs(4 * MINUTES_A_DAY, recent.length, rate),
                outage,
                new Quiet(outage.to(), outage.to() + 60, 0));
    }

    /** Traffic halves at the day's peak, to a level that is ordinary in the morning. */
    private Situation dailyCycleHalves() {
        Fault halving = new Fault(5 * MINUTES_A_DAY + 720, 5 * MINUTES_A_DAY + 740, 0, 2, 10);
        Signal requests = (t, cell) -> count(daily(t) * (hits(halving, t, cell) ? 600 : 1200));
        return byMinute(
                "daily cycle halves", slabs(6 * MINUTES_A_DAY, 1, requests), Quiet.excused(0, MINUTES_A_DAY), halving);
    }

    /** A sensor keeps its level, but scatters three times as far. */
    private Situation noiseGrows() {
        Fault rattle = new Fault(1400, 1520, 3, 20, 1);
        Signal reading = (t, sensor) -> random.nextGaussian(30, hits(rattle, t, sensor) ? 1.5 : 0.5);
        return byMinute("noise grows", slabs(1800, 5, reading), rattle);
    }

    /** A long holiday has made every cell seem noisy, and then everything stops. */
    private Situation outageAfterHoliday() {
        Fault outage = new Fault(45 * 24 + 12, 45 * 24 + 14, Fault.ANYWHERE, 0, 2);
        Signal visits = (t, cell) -> {
            boolean free = t / 24 % 7 > 4 || (t / 24 >= 37 && t / 24 < 42);
            return hits(outage, t, cell)
                    ? 0
                    : count((free ? 30 : 120) * (1 + cell / 4.0) * (2 - Math.cos(t * Math.PI / 12)));
        };
        return new Situation(
                "outage after a holiday",
                Duration.ofHours(1),
                slabs(56 * 24, 6, visits),
                List.of(Quiet.excused(0, 42 * 24), outage));
    }

    /** Noise is a share of the traffic. One night the traffic nearly doubles, which is little beside the day's noise. */
    private Situation surgeAtNight() {
        int day = 288;
        Fault surge = new Fault(12 * day + 3, 12 * day + 9, 0, 0, 1);
        Signal rate = (t, cell) ->
                (1250 * daily(5 * t) - 150) * random.nextGaussian(1, 0.05) * (hits(surge, t, cell) ? 1.9 : 1);
        return new Situation(
                "surge at night",
                Duration.ofMinutes(5),
                slabs(14 * day, 1, rate),
                List.of(Quiet.excused(0, 3 * day), surge));
    }

    /** A gauge moves for good and then has one wild reading, which must leave no trace. Later it dips. */
    private Situation glitchAfterChange() {
        Fault move = new Fault(1400, 1471, 2, 0, 40);
        Fault dip = new Fault(1700, 1710, 2, 2, 1);
        Signal reading = (t, cell) -> cell == 2 && t == 1470
                ? 5000
                : random.nextGaussian(cell != 2 || t < move.from() ? 200 : hits(dip, t, cell) ? 250 : 300, 3);
        return byMinute("glitch after a change", slabs(2100, 5, reading), move, dip);
    }

    /** Hosts share a load that swings widely. One takes a little more than the others, well within those swings. */
    private Situation outOfStep() {
        Fault uneven = new Fault(1500, 1540, 3, 2, 36);
        double[] load = random.doubles(1800, 20, 80).toArray();
        Signal busy = (t, host) -> random.nextGaussian(load[t] + (hits(uneven, t, host) ? 9 : 0), 1);
        return byMinute("out of step", slabs(load.length, 12, busy), uneven);
    }

    /** A gauge jumps about by habit, so no step is a surprise. It then stays far above all that it has been. */
    private Situation pastEveryLevel() {
        Fault high = new Fault(2500, 2540, 1, 2, 36);
        double[] levels = new double[5];
        Signal queue = (t, cell) -> {
            levels[cell] = random.nextInt(20) == 0 ? random.nextDouble(100) : levels[cell];
            return random.nextGaussian(hits(high, t, cell) ? 230 : levels[cell], 2);
        };
        return byMinute("past every level", slabs(2800, levels.length, queue), Quiet.excused(0, 500), high);
    }

    private static Situation byMinute(String name, List<Slab> slabs, Demand... demands) {
        return new Situation(name, MINUTE, slabs, List.of(demands));
    }

    private static List<Slab> slabs(int length, int cells, Signal signal) {
        return IntStream.range(0, length)
                .mapToObj(t -> Slab.dense(
                        Shape.of(cells),
                        IntStream.range(0, cells)
                                .mapToDouble(cell -> signal.at(t, cell))
                                .toArray()))
                .toList();
    }

    private static boolean hits(Fault fault, int t, int cell) {
        return t >= fault.from() && t < fault.to() && (fault.position() == Fault.ANYWHERE || fault.position() == cell);
    }

    /** Returns a level that goes from 0.2 at midnight to 1 at noon. */
    private static double daily(int minute) {
        return 0.6 - 0.4 * Math.cos(2 * Math.PI * minute / MINUTES_A_DAY);
    }

    private double count(double mean) {
        return mean < LARGE_COUNT
                ? CleanStream.poisson(mean, random)
                : Math.rint(random.nextGaussian(mean, Math.sqrt(mean)));
    }
}
