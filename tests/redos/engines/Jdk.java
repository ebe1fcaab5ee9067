// Answers with java.util.regex. mod.rs describes the lines.

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

class Jdk {
    public static void main(String[] arguments) {
        new BufferedReader(new InputStreamReader(System.in)).lines().map(Jdk::answers).forEach(System.out::println);
    }

    static String answers(String line) {
        List<String> fields = Arrays.stream(line.split(" ", -1))
            .map(hex -> new String(HexFormat.of().parseHex(hex), StandardCharsets.UTF_8)).toList();
        try {
            Pattern pattern = Pattern.compile("(?" + fields.get(0) + ")" + fields.get(1));
            return String.join(" ", fields.stream().skip(2).map(text -> answer(pattern, text)).toList());
        } catch (PatternSyntaxException error) {
            return "invalid";
        }
    }

    static String answer(Pattern pattern, String text) {
        Matcher found = pattern.matcher(text);
        return found.find() ? text.codePointCount(0, found.start()) + "-" + text.codePointCount(0, found.end()) : "none";
    }
}
