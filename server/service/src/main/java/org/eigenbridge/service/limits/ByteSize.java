package org.eigenbridge.service.limits;

import java.util.Locale;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Sizes as people write them: 512, 64K, 1.5G. A K is 1024 bytes. */
public final class ByteSize {
  private static final String UNITS = "BKMGTP";
  private static final Pattern FORM =
      Pattern.compile("(\\d+(?:\\.\\d+)?) ?(?:([KMGTP])(?:I?B)?|B)?", Pattern.CASE_INSENSITIVE);

  private ByteSize() {}

  public static OptionalLong parse(String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      return OptionalLong.empty();
    }
    int power = parts.group(2) == null ? 0 : UNITS.indexOf(parts.group(2).toUpperCase(Locale.ROOT));
    return OptionalLong.of((long) (Double.parseDouble(parts.group(1)) * Math.pow(1024, power)));
  }

  /** To four digits or so. */
  public static String format(double bytes) {
    int power = 0;
    for (; bytes >= 1024 && power < UNITS.length() - 1; power++) {
      bytes /= 1024;
    }
    return String.format(Locale.ROOT, "%.1f", bytes).replace(".0", "") + UNITS.charAt(power);
  }
}
