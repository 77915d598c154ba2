package dev.slabwatch.app.internal.config;

import dev.slabwatch.model.settings.SettingException;
import dev.slabwatch.model.settings.Settings;

/**
 * One value that the user gave to one name.
 *
 * @param place where it was given, for error messages
 */
public record Assignment(String name, String text, String place) {
    Settings applyTo(Settings settings) {
        try {
            return settings.with(name, text);
        } catch (SettingException e) {
            throw error(String.valueOf(e.getMessage()));
        }
    }

    SettingException error(String message) {
        return new SettingException(place + ": " + message);
    }

    /** Leaves out the value, which may be a password. */
    @Override
    public String toString() {
        return name + " (" + place + ")";
    }
}
