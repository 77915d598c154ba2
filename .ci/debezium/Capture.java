import io.debezium.engine.ChangeEvent;
import io.debezium.engine.DebeziumEngine;
import io.debezium.engine.format.Json;
import java.util.Properties;

/** Runs Debezium with the properties given as NAME=VALUE, and prints each record's key and value with a tab between. */
public class Capture {
    public static void main(String[] arguments) {
        Properties properties = new Properties();
        for (String argument : arguments) {
            String[] parts = argument.split("=", 2);
            properties.setProperty(parts[0], parts[1]);
        }
        DebeziumEngine.create(Json.class)
                .using(properties)
                .notifying((ChangeEvent<String, String> change) ->
                        System.out.println(change.key() + "\t" + (change.value() == null ? "" : change.value())))
                .build()
                .run();
    }
}
