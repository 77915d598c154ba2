package dev.slabwatch.app.internal.input.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import dev.slabwatch.app.TestCertificate;
import dev.slabwatch.app.internal.config.HttpOptions;
import dev.slabwatch.app.internal.config.HttpOptions.Secret;
import dev.slabwatch.app.internal.config.Proxies;
import dev.slabwatch.app.internal.config.ServerAddress;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.SSLParameters;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One self-signed certificate serves as the authority, the server's and the client's. */
class CertificatesTest {
    private static final String PASSWORD = "hush-store";

    @TempDir
    static Path folder;

    private static Path certificate;
    private static Path key;

    @BeforeAll
    static void makeCertificate() throws Exception {
        Path file = folder.resolve("store.p12");
        TestCertificate.write(file, PASSWORD);
        KeyStore store = KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
        String alias = store.aliases().nextElement();
        certificate = pem("CERTIFICATE", store.getCertificate(alias).getEncoded());
        key = pem("PRIVATE KEY", store.getKey(alias, PASSWORD.toCharArray()).getEncoded());
    }

    @Test
    void aServerThatAsksForACertificateIsReachedOnlyWithBothTheAuthorityAndTheCertificate() throws IOException {
        HttpOptions all = options(Map.of(Secret.CA, certificate, Secret.CERT, certificate, Secret.KEY, key));
        HttpsServer server = serve(all);
        try {
            assertThat(status(server, all)).isEqualTo(204);
            assertThatThrownBy(() -> status(server, options(Map.of(Secret.CA, certificate))))
                    .isInstanceOf(IOException.class);
            assertThatThrownBy(() -> status(server, options(Map.of(Secret.CERT, certificate, Secret.KEY, key))))
                    .isInstanceOf(IOException.class);
        } finally {
            server.stop(0);
        }
    }

    @Test
    void aFileOfTheWrongKindIsRefusedByItsOption() {
        assertThatThrownBy(() -> Certificates.context(options(Map.of(Secret.CA, key))))
                .hasMessage("ca-file: " + key + " holds no certificate in PEM or DER form");
        assertThatThrownBy(
                        () -> Certificates.context(options(Map.of(Secret.CERT, certificate, Secret.KEY, certificate))))
                .hasMessageStartingWith("key-file: " + certificate + " must hold the certificate's EC key");
    }

    private static HttpsServer serve(HttpOptions options) throws IOException {
        HttpsServer server = HttpsServer.create(new InetSocketAddress(InetAddress.getAllByName("127.0.0.1")[0], 0), 0);
        server.setHttpsConfigurator(new HttpsConfigurator(Certificates.context(options)) {
            @Override
            public void configure(HttpsParameters parameters) {
                SSLParameters wanted = getSSLContext().getDefaultSSLParameters();
                wanted.setNeedClientAuth(true);
                parameters.setSSLParameters(wanted);
            }
        });
        server.createContext("/", exchange -> {
            try (exchange) {
                exchange.sendResponseHeaders(204, -1);
            }
        });
        server.start();
        return server;
    }

    private static int status(HttpsServer server, HttpOptions options) throws IOException {
        ServerAddress address =
                ServerAddress.parse("https://127.0.0.1:" + server.getAddress().getPort());
        return new HttpApi(address, options, new Proxies(Map.of()), Duration.ofSeconds(30))
                .get("/")
                .status();
    }

    private static HttpOptions options(Map<Secret, Path> files) {
        return new HttpOptions(Map.of(), Optional.empty(), files);
    }

    private static Path pem(String kind, byte[] encoded) throws IOException {
        return Files.writeString(
                folder.resolve(kind + ".pem"),
                "-----BEGIN %s-----\n%s\n-----END %s-----\n"
                        .formatted(kind, Base64.getMimeEncoder().encodeToString(encoded), kind));
    }
}
