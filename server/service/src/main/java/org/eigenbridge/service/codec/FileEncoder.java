package org.eigenbridge.service.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;
import org.eigenbridge.service.limits.SizeLimits;
import org.eigenbridge.solvers.problem.InvalidProblemException;
import org.eigenbridge.solvers.problem.RealForm;
import org.eigenbridge.v1.EncodeFileRequest;
import org.eigenbridge.v1.Result;
import org.eigenbridge.v1.Task;

/** Makes the bytes of a file, in the format that its name asks for. */
public final class FileEncoder {
  private static final String GZIP = ".gz";

  private FileEncoder() {}

  /**
   * Encodes a problem or a result.
   *
   * @throws InvalidProblemException if the name has no format, or the format cannot hold the
   *     content
   */
  public static ByteString encode(EncodeFileRequest request, SizeLimits limits) {
    if (!request.hasTask() && !request.hasResult()) {
      throw new InvalidProblemException("the request has neither a task nor a result");
    }
    Claims.check(request.getTask(), limits);
    Claims.check(request.getResult(), limits);
    String name = request.getName();
    String extension = extension(name, request.hasResult());
    ByteString.Output bytes = ByteString.newOutput();
    try (OutputStream out =
        name.toLowerCase(Locale.ROOT).endsWith(GZIP) ? new GZIPOutputStream(bytes) : bytes) {
      if (request.hasResult()) {
        write(request.getResult(), extension, out);
      } else {
        out.write(sdpa(request.getTask(), limits).getBytes(UTF_8));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteString();
  }

  /** Returns the extension that selects the format, and refuses a name that has none. */
  public static String extension(String name, boolean forResult) {
    List<String> known = forResult ? List.of(".json", ".mat") : List.of(".dat-s", ".sdpa");
    String lower = name.toLowerCase(Locale.ROOT);
    for (String extension : known) {
      if (lower.endsWith(extension) || lower.endsWith(extension + GZIP)) {
        return extension;
      }
    }
    throw new InvalidProblemException(
        ("cannot write " + name + ": the name of a " + (forResult ? "result" : "problem"))
            + (" must end in " + String.join(" or ", known) + ", which .gz may follow"));
  }

  private static void write(Result result, String extension, OutputStream out) throws IOException {
    if (result.hasController() || result.hasConeSolution()) {
      throw new InvalidProblemException("a result file cannot hold a controller or cone solution");
    } else if (extension.equals(".mat")) {
      MatReport.write(result, out);
    } else {
      PrintWriter text = new PrintWriter(new OutputStreamWriter(out, UTF_8));
      JsonReport.write(result, text);
      text.flush();
    }
  }

  private static String sdpa(Task task, SizeLimits limits) {
    return switch (task.getSourceCase()) {
      case PROBLEM -> {
        var given = task.getProblem();
        var real =
            ComplexProblem.isComplex(given) ? new ComplexProblem(given).realProblem() : given;
        yield SdpaEncoder.encode(ProblemDecoder.decode(real, new Callbacks()).problem(), false);
      }
      case FILE ->
          FileDecoder.decode(
              task.getFile(),
              limits,
              problem -> SdpaEncoder.encode(problem, false),
              program -> SdpaEncoder.encode(new RealForm(program).problem(), true));
      case CONE_PROGRAM ->
          SdpaEncoder.encode(new RealForm(ConeTask.decode(task.getConeProgram())).problem(), false);
      case DESIGN, SOURCE_NOT_SET ->
          throw new InvalidProblemException(
              "only a problem, file or cone program has an SDPA form");
    };
  }
}
