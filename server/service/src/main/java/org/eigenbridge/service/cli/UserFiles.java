package org.eigenbridge.service.cli;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.UUID;
import org.eigenbridge.v1.ProblemFile;

/** The files that a command line names. */
final class UserFiles {
  private UserFiles() {}

  /** Reads a file, or standard input for "-". */
  static ProblemFile read(String file) {
    boolean piped = file.equals("-");
    return ProblemFile.newBuilder()
        .setName(piped ? "standard input" : file)
        .setContent(UnsafeByteOperations.unsafeWrap(bytes(file)))
        .build();
  }

  static byte[] bytes(String file) {
    try {
      return file.equals("-") ? System.in.readAllBytes() : Files.readAllBytes(Path.of(file));
    } catch (IOException | InvalidPathException e) {
      throw failure("read", file, e);
    }
  }

  /** Refuses an output before the work that it would lose. Returns it with links followed. */
  static Path writable(String output, String input) {
    try {
      Path path = Path.of(output).toAbsolutePath();
      boolean exists = Files.exists(path);
      path = exists ? path.toRealPath() : path;
      if (exists && !Files.isRegularFile(path)) {
        throw new IOException("it is not a regular file");
      } else if (exists && Files.exists(Path.of(input)) && Files.isSameFile(path, Path.of(input))) {
        throw new IOException("it is the input");
      } else if (!Files.isDirectory(path.getParent())) {
        throw new IOException("no such folder");
      } else if (!Files.isWritable(path.getParent()) || (exists && !Files.isWritable(path))) {
        throw new AccessDeniedException(output);
      }
      return path;
    } catch (IOException | InvalidPathException e) {
      throw failure("write", output, e);
    }
  }

  /** Replaces the file whole, or leaves it as it was. */
  static void write(Path path, ByteString content) {
    Path draft = path.resolveSibling(".eigenbridge-" + UUID.randomUUID());
    try {
      try {
        try (OutputStream out = Files.newOutputStream(draft, StandardOpenOption.CREATE_NEW)) {
          var view = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
          if (view != null && Files.exists(path)) {
            view.setPermissions(Files.getPosixFilePermissions(path));
          }
          content.writeTo(out);
        }
        Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw failure("write", path.toString(), e);
    }
  }

  private static CommandFailure failure(String verb, String file, Exception cause) {
    String reason =
        cause instanceof NoSuchFileException
            ? "no such file"
            : cause instanceof AccessDeniedException ? "permission denied" : cause.getMessage();
    return new CommandFailure(
        ExitCode.BAD_INPUT, "cannot " + verb + " " + file + ": " + reason, cause);
  }
}
