package dev.slabwatch.model.settings;

/** A setting that is unknown, or has a value it cannot take. The message names the setting and the cure. */
public final class SettingException extends IllegalArgumentException {
    public SettingException(String message) {
        super(message);
    }
}
