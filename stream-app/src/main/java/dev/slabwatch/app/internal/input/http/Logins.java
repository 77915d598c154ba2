package dev.slabwatch.app.internal.input.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slabwatch.app.internal.config.HttpOptions;
import dev.slabwatch.app.internal.config.HttpOptions.Secret;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.text.SavedText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Optional;

/** Makes the value of an Authorization header. No message quotes a secret. */
public final class Logins {
    private Logins() {}

    /** Returns the header for the files among these options. They are read each time, since tokens get replaced. */
    static Optional<String> fromFiles(HttpOptions options) {
        return options.file(Secret.TOKEN)
                .map(file -> bearer(read(file), file))
                .or(() -> options.file(Secret.BASIC_AUTH).map(file -> basic(read(file), file)))
                .or(() -> options.file(Secret.PASSWORD)
                        .map(file -> basic(options.username().orElseThrow() + ":" + read(file), file)));
    }

    /** Returns the header for a token, which an error says is from this place. */
    public static String bearer(String token, Object place) {
        if (!token.strip().matches("[!-~]+")) {
            throw Failure.badInput(place + " must hold just the token, as one word of ASCII");
        }
        return "Bearer " + token.strip();
    }

    /** Returns the header for {@code user:password}, which an error says is from this place. */
    public static String basic(String login, Object place) {
        if (!login.contains(":")) {
            throw Failure.badInput(place + " must hold the login as USER:PASSWORD");
        }
        return basic(login.replaceFirst("[\r\n]+$", ""));
    }

    public static String basic(String login) {
        return "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8));
    }

    private static String read(Path file) {
        try {
            return SavedText.read(file);
        } catch (IOException e) {
            throw Failure.unreadable(file, e);
        }
    }
}
