// Answers with java.util.regex. ../engine.rs describes the lines.

import static java.util.stream.Collectors.joining;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.IntStream;

class Jdk {
    static List<String> texts = List.of();
    static String mode;

    public static void main(String[] arguments) {
        mode = arguments.length > 0 ? arguments[0] : null;
        new BufferedReader(new InputStreamReader(System.in)).lines().map(Jdk::answers).forEach(System.out::println);
    }

    static String answers(String line) {
        List<String> fields = Arrays.stream(line.split(" ", -1))
            .map(hex -> new String(HexFormat.of().parseHex(hex), StandardCharsets.UTF_8)).toList();
        texts = fields.size() > 2 ? fields.subList(2, fields.size()) : texts;
        try {
            Pattern pattern = Pattern.compile("(?" + fields.get(0) + ")" + fields.get(1));
            return texts.stream().map(text -> answer(pattern, text)).collect(joining(" "));
        } catch (PatternSyntaxException error) {
            return "invalid";
        }
    }

    static String answer(Pattern pattern, String text) {
        try {
            return mode != null ? cost(pattern, text) : pattern.matcher(text).results().map(Jdk::spans).collect(joining(";"));
        } catch (IndexOutOfBoundsException | StackOverflowError error) {
            return "failed";
        }
    }

    // The characters that it reads are a steadier measure than the time of code that is still being compiled.
    static String cost(Pattern pattern, String text) {
        var counted = new CharSequence() {
            long reads;

            public char charAt(int index) { reads++; return text.charAt(index); }
            public int length() { return text.length(); }
            public CharSequence subSequence(int start, int end) { return text.subSequence(start, end); }
        };
        var matcher = pattern.matcher(counted);
        while (matcher.find() && mode.equals("all")) {}
        return Long.toString(counted.reads);
    }

    static String spans(MatchResult found) {
        return IntStream.rangeClosed(0, found.groupCount())
            .mapToObj(group -> found.start(group) < 0 ? "?" : found.start(group) + "-" + found.end(group))
            .collect(joining(","));
    }
}
