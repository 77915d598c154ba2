package dev.slabwatch.app.internal.config;

import dev.slabwatch.model.settings.DetectorSettings;
import dev.slabwatch.model.settings.SettingException;
import dev.slabwatch.model.settings.Settings;

/**
 * One value that the user gave to one name.
 *
 * @param place where it was given, for error messages
 */
public record Assignment(String name, String text, String place) {
    /** Refuses, without showing it, a name that a value has run into: the value may be a password. */
    static void checkName(String name, String place) {
        if (name.matches("(?s).*[=:;\"].*|(kafka|.*headers)\\..*\\s.*")) {
            throw new SettingException(
                    place + ": a setting's name has run into a value; write \"name: value\" in a file,"
                            + " and quote the whole of NAME=VALUE after --set");
        }
    }

    Settings applyTo(Settings settings) {
        try {
            Settings changed = settings.with(name, text);
            if (name.equals(DetectorSettings.CELLS.name())
                    && !text.isBlank()
                    && settings.isChanged(DetectorSettings.CELLS)) {
                // A stream's own patterns come first, so that they win over the general ones.
                return settings.with(
                        name, text.strip().replaceFirst(";$", "") + "; " + settings.text(DetectorSettings.CELLS));
            }
            // Labels add up, so that a stream keeps the general ones beside its own.
            String earlier = name.equals(DetectorSettings.LABELS.name()) ? settings.text(DetectorSettings.LABELS) : "";
            return earlier.isEmpty() || text.isBlank()
                    ? changed
                    : settings.with(name, earlier.replaceFirst("(?<!\\\\);$", "") + "; " + text);
        } catch (SettingException e) {
            // An address may have a password in it.
            throw error(String.valueOf(e.getMessage())
                    .replace(text, name.matches(".*-url|prometheus") ? ServerAddress.withoutLogins(text) : text));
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
