package dev.slabwatch.app.internal.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slabwatch.app.internal.config.Config;
import dev.slabwatch.app.internal.config.ServiceSettings;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.orders.Order;
import dev.slabwatch.app.internal.service.http.Post;
import dev.slabwatch.app.internal.service.http.Reply;
import dev.slabwatch.app.internal.text.Terminal;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Optional;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/**
 * Takes the commands that the page's buttons post. The token must come in a header, which no form can set, and which a
 * browser lets another site's script send only if this server allows it. It never does.
 */
final class CommandRoute {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Optional<Path> tokenFile;
    private final Optional<String> externalAuthority;
    private final Consumer<Order> send;

    /** Fails if the token's file is set and cannot be used. */
    CommandRoute(Config config, Consumer<Order> send) {
        this.tokenFile = config.get(ServiceSettings.COMMAND_TOKEN_FILE);
        this.externalAuthority = config.get(ServiceSettings.EXTERNAL_URL)
                .map(url -> URI.create(url.base()).getAuthority());
        this.send = send;
        tokenFile.ifPresent(CommandRoute::token);
    }

    boolean isOn() {
        return tokenFile.isPresent();
    }

    Reply answer(Post post) {
        if (tokenFile.isEmpty()) {
            return Reply.text(403, "commands over HTTP are off; set command-token-file to switch them on");
        }
        if (isFromAnotherSite(post)) {
            return Reply.text(403, "another site's page may not give commands; behind a proxy, set external-url");
        }
        try {
            // The file is read each time, so that the token can be changed without a restart.
            byte[] wanted = ("Bearer " + token(tokenFile.get())).getBytes(UTF_8);
            if (!MessageDigest.isEqual(
                    wanted, post.header().apply("Authorization").getBytes(StandardCharsets.ISO_8859_1))) {
                return Reply.text(
                        401,
                        "the token is wrong; send the one in command-token-file as \"Authorization: Bearer TOKEN\"");
            }
            if (!(JSON.readTree(post.body()) instanceof ObjectNode json)) {
                return Reply.text(400, "a command must be a JSON object");
            }
            Order order = Order.givenNow(json, System.currentTimeMillis());
            send.accept(order);
            return Reply.json(order.toJson() + "\n");
        } catch (IOException e) {
            return Reply.text(400, "a command must be a JSON object");
        } catch (IllegalArgumentException e) {
            return Reply.text(400, String.valueOf(e.getMessage()));
        } catch (Failure e) {
            LoggerFactory.getLogger(CommandRoute.class)
                    .error("a command over HTTP failed: {}", Terminal.escape(String.valueOf(e.getMessage())));
            return Reply.text(503, "the command could not be sent; the service's log says why");
        }
    }

    private boolean isFromAnotherSite(Post post) {
        String origin = post.header().apply("Origin");
        String authority = origin.replaceFirst("^https?://", "");
        return !origin.isEmpty()
                && !authority.equalsIgnoreCase(post.request().host())
                && externalAuthority.filter(authority::equalsIgnoreCase).isEmpty();
    }

    private static String token(Path file) {
        try {
            String token = Files.readString(file).replace("\ufeff", "").strip();
            if (token.isEmpty()) {
                throw Failure.badInput("command-token-file " + file + " is empty");
            }
            return token;
        } catch (IOException e) {
            throw Failure.unreadable(file, e);
        }
    }
}
