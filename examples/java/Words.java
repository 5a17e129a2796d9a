/** An example for Facet, with one bug on purpose. */
public class Words {
    /** Returns s without its trailing spaces. */
    public static String trimEnd(String s) {
        int end = s.length();
        while (end > 0 && s.charAt(end - 1) == ' ') {
            end--;
        }
        return s.substring(0, end);
    }

    /** Returns the second character of s, or a space if there is none. */
    public static char second(String s) {
        if (s.isEmpty()) {
            return ' ';
        }
        return s.charAt(1);
    }
}
