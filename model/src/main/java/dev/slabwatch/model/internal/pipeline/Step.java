package dev.slabwatch.model.internal.pipeline;

import dev.slabwatch.model.data.Judgement;
import dev.slabwatch.model.internal.learn.Update;

/** Everything that comes of one slab. */
public record Step(Judgement judgement, Update update) {}
