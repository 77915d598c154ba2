package dev.slabwatch.app;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Whatever is public is promised. To promise more, run this with {@code -Dregenerate}; no line is ever taken out. */
class PublicApiTest {
    private static final Path PROMISED = Path.of("src/test/resources/public-api.txt");
    private static final Set<String> OF_EVERY_OBJECT = Set.of("equals", "hashCode", "toString");

    private static final List<String> PUBLIC = ProductClasses.ALL.stream()
            .filter(type -> !type.getPackageName().contains(".internal"))
            .map(JavaClass::reflect)
            .filter(PublicApiTest::isVisible)
            .flatMap(PublicApiTest::signatures)
            .toList();

    @Test
    void whatIsPublicIsExactlyWhatIsPromised() throws IOException {
        Set<String> promised = new TreeSet<>(Files.readAllLines(PROMISED));
        if (Boolean.getBoolean("regenerate") && promised.addAll(PUBLIC)) {
            Files.write(PROMISED, promised);
        }
        assertThat(PUBLIC).containsExactlyInAnyOrderElementsOf(promised);
    }

    @Test
    void nothingPublicTakesOrGivesAnInternalType() {
        assertThat(PUBLIC).isNotEmpty().noneMatch(signature -> signature.contains(".internal."));
    }

    private static boolean isVisible(Class<?> type) {
        return type == null || (Modifier.isPublic(type.getModifiers()) && isVisible(type.getEnclosingClass()));
    }

    private static Stream<String> signatures(Class<?> type) {
        Stream<String> members = Stream.<Member[]>of(
                        type.getDeclaredConstructors(), type.getDeclaredMethods(), type.getDeclaredFields())
                .flatMap(Stream::of)
                .filter(member -> Modifier.isPublic(member.getModifiers()) && !member.isSynthetic())
                .filter(member -> !OF_EVERY_OBJECT.contains(member.getName()))
                .map(member -> member instanceof Field field
                        ? field.toGenericString()
                        : ((Executable) member).toGenericString())
                .map(text -> ": " + text.replaceFirst("public ", "").replace(" " + type.getName() + ".", " "));
        return Stream.concat(Stream.of(""), members)
                .map(member -> (type.getName() + member)
                        .replaceAll(
                                "\\b(java\\.(lang|util(\\.\\w+)?)|dev\\.slabwatch)\\.(?=[A-Z]|model|schemas|app)", ""));
    }
}
