package dev.slabwatch.app.internal.input.http;

import dev.slabwatch.app.internal.config.HttpOptions;
import dev.slabwatch.app.internal.config.HttpOptions.Secret;
import dev.slabwatch.app.internal.failure.Failure;
import dev.slabwatch.app.internal.text.SavedText;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** Makes the TLS context for a private certificate authority, a client's certificate, or both. */
final class Certificates {
    private static final Pattern PKCS8 = Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]+)-----END");

    /** The key store lives only in memory, but must have a password. */
    private static final char[] NO_PASSWORD = {};

    private Certificates() {}

    /** Throws a {@link Failure} that names the file which cannot be used. */
    static SSLContext context(HttpOptions options) {
        try {
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            Optional<Path> authority = options.file(Secret.CA);
            trust.init(authority.isPresent() ? trusting(authority.get()) : null);
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(identity(options), NO_PASSWORD);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
            return context;
        } catch (GeneralSecurityException | IOException e) {
            throw Failure.of("cannot set up TLS", e);
        }
    }

    private static KeyStore trusting(Path file) throws GeneralSecurityException, IOException {
        KeyStore store = emptyStore();
        for (Certificate certificate : certificates(Secret.CA, file)) {
            store.setCertificateEntry("ca-" + store.size(), certificate);
        }
        return store;
    }

    private static KeyStore identity(HttpOptions options) throws GeneralSecurityException, IOException {
        KeyStore store = emptyStore();
        if (options.file(Secret.CERT).isPresent()) {
            Certificate[] chain =
                    certificates(Secret.CERT, options.file(Secret.CERT).orElseThrow());
            PrivateKey key = key(
                    options.file(Secret.KEY).orElseThrow(),
                    chain[0].getPublicKey().getAlgorithm());
            store.setKeyEntry("client", key, NO_PASSWORD, chain);
        }
        return store;
    }

    private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
        store.load(null, null);
        return store;
    }

    private static Certificate[] certificates(Secret option, Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            Certificate[] found = CertificateFactory.getInstance("X.509")
                    .generateCertificates(in)
                    .toArray(Certificate[]::new);
            if (found.length == 0) {
                throw new GeneralSecurityException();
            }
            return found;
        } catch (IOException e) {
            throw Failure.unreadable(file, e);
        } catch (GeneralSecurityException e) {
            throw Failure.badInput(option.option() + ": " + file + " holds no certificate in PEM or DER form");
        }
    }

    private static PrivateKey key(Path file, String algorithm) {
        try {
            Matcher pem = PKCS8.matcher(SavedText.read(file));
            byte[] encoded = Base64.getMimeDecoder().decode(pem.find() ? pem.group(1) : "");
            return KeyFactory.getInstance(algorithm).generatePrivate(new PKCS8EncodedKeySpec(encoded));
        } catch (IOException e) {
            throw Failure.unreadable(file, e);
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw Failure.badInput(
                    "key-file: " + file + " must hold the certificate's " + algorithm
                            + " key under \"BEGIN PRIVATE KEY\", with no password; \"openssl pkcs8 -topk8 -nocrypt -in FILE\" converts one");
        }
    }
}
