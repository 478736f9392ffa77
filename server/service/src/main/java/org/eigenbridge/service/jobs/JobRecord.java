package org.eigenbridge.service.jobs;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.common.base.Enums;
import com.google.protobuf.Empty;
import com.google.protobuf.MessageLite;
import com.google.protobuf.StringValue;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import org.eigenbridge.v1.Iterate;
import org.eigenbridge.v1.Job;
import org.eigenbridge.v1.Result;
import org.eigenbridge.v1.Task;

/**
 * The bytes of a stored job, in format version 1. Integers are 32 bits, big-endian.
 *
 * <p>After the line "eigenbridge job" and the version come sections: a letter, a length, that many
 * bytes, and the CRC-32C of letter and bytes. The first is J and the last is an empty E. Between
 * them stands T for a job that has not ended, and otherwise R or F followed by any number of I. R
 * is followed by none if its history is complete.
 */
final class JobRecord {
  private static final byte[] MAGIC = "eigenbridge job\n".getBytes(US_ASCII);
  private static final int VERSION = 1;

  // Messages of eigenbridge.v1, except for F: a StringValue with the name of a JobFailure.Kind.
  private static final byte JOB = 'J';
  private static final byte TASK = 'T';
  private static final byte RESULT = 'R';
  private static final byte FAILURE = 'F';
  private static final byte ITERATE = 'I';
  private static final byte END = 'E';

  private final DataInputStream in;
  private final long size;
  private final Job summary;

  /** The bytes are not a record that this version can read. */
  static final class Unreadable extends IOException {
    private static final long serialVersionUID = 1L;

    Unreadable(String reason) {
      super(reason);
    }
  }

  /** Reads as far as the summary. The size is that of the whole record. */
  JobRecord(InputStream source, long size) throws IOException {
    in = new DataInputStream(source);
    this.size = size;
    if (!Arrays.equals(in.readNBytes(MAGIC.length), MAGIC)) {
      throw new Unreadable("it does not begin as a job does");
    }
    int version = in.readInt();
    if (version != VERSION) {
      throw new Unreadable(
          "it has format version " + version + ", and this server reads version " + VERSION);
    }
    summary = Job.parseFrom(expect(JOB, in.readByte()));
  }

  static void write(Job summary, Task task, OutputStream target) throws IOException {
    DataOutputStream out = begin(summary, target);
    section(TASK, task, out);
    section(END, Empty.getDefaultInstance(), out);
  }

  static void write(Job summary, Outcome outcome, OutputStream target) throws IOException {
    DataOutputStream out = begin(summary, target);
    if (outcome.failure() == null) {
      section(RESULT, outcome.result(), out);
    } else {
      section(FAILURE, StringValue.of(outcome.failure().kind().name()), out);
    }
    if (outcome.failure() != null
        || outcome.iterates().size() > outcome.result().getHistoryCount()) {
      for (Iterate iterate : outcome.iterates()) {
        section(ITERATE, iterate, out);
      }
    }
    section(END, Empty.getDefaultInstance(), out);
  }

  private static DataOutputStream begin(Job summary, OutputStream target) throws IOException {
    DataOutputStream out = new DataOutputStream(target);
    out.write(MAGIC);
    out.writeInt(VERSION);
    section(JOB, summary, out);
    return out;
  }

  private static void section(byte letter, MessageLite message, DataOutputStream out)
      throws IOException {
    CRC32C checksum = new CRC32C();
    checksum.update(letter);
    out.writeByte(letter);
    out.writeInt(message.getSerializedSize());
    message.writeTo(new CheckedOutputStream(out, checksum));
    out.writeInt((int) checksum.getValue());
  }

  Job summary() {
    return summary;
  }

  /** Reads the rest of a job that has not ended. */
  Task task() throws IOException {
    Task task = Task.parseFrom(expect(TASK, in.readByte()));
    expect(END, in.readByte());
    return task;
  }

  /** Reads the rest of a job that has ended. */
  Outcome outcome() throws IOException {
    byte first = in.readByte();
    byte[] ending = expect(first == FAILURE ? FAILURE : RESULT, first);
    List<Iterate> iterates = new ArrayList<>();
    byte letter = in.readByte();
    for (; letter == ITERATE; letter = in.readByte()) {
      iterates.add(Iterate.parseFrom(content(letter)));
    }
    expect(END, letter);
    if (first == FAILURE) {
      var kind =
          Enums.getIfPresent(JobFailure.Kind.class, StringValue.parseFrom(ending).getValue());
      return new Outcome(
          iterates, null, new JobFailure(kind.or(JobFailure.Kind.INTERNAL), summary.getMessage()));
    }
    Result result = Result.parseFrom(ending);
    return new Outcome(iterates.isEmpty() ? result.getHistoryList() : iterates, result, null);
  }

  /** Checks the rest without decoding it. */
  void verify() throws IOException {
    byte letter;
    do {
      letter = in.readByte();
      content(letter);
    } while (letter != END);
  }

  private byte[] expect(byte wanted, byte letter) throws IOException {
    if (letter != wanted) {
      throw new Unreadable("its section " + (char) wanted + " is missing");
    }
    return content(letter);
  }

  private byte[] content(byte letter) throws IOException {
    int length = in.readInt();
    if (length < 0 || length > size) {
      throw new EOFException();
    }
    byte[] content = new byte[length];
    in.readFully(content);
    CRC32C checksum = new CRC32C();
    checksum.update(letter);
    checksum.update(content);
    if (in.readInt() != (int) checksum.getValue()) {
      throw new Unreadable("a checksum does not match");
    }
    return content;
  }
}
