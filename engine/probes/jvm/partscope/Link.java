package partscope;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkStageInfo;

/** The driver's line to Partscope: JSON lines over loopback, as for the Python probe. */
final class Link {
  private static final long STOP_MS = 5000;
  private static final long PROGRESS_MS = 500;
  volatile boolean wasInterrupted;
  private final Socket socket;
  private final BlockingQueue<JsonNode> calls = new LinkedBlockingQueue<>();
  /** Partscope removes it, unless it is killed before it can say goodbye. */
  private volatile String abandoned;

  interface Answerer {
    Object answer(String call, JsonNode arguments) throws Throwable;
  }

  Link() throws IOException {
    String[] parts = System.getenv("PARTSCOPE_LINK").split(":", 3);
    abandoned = parts[2];
    socket = new Socket(InetAddress.getByName("127.0.0.1"), Integer.parseInt(parts[0]));
    socket.setTcpNoDelay(true);
    write("{\"token\": \"" + parts[1] + "\"}");
    inBackground(this::listen);
    inBackground(this::followProgress);
  }

  static void inBackground(Runnable work) {
    Thread thread = new Thread(work, "partscope-link");
    thread.setDaemon(true);
    thread.start();
  }

  static void pause(long ms) {
    try {
      Thread.sleep(ms);
    } catch (InterruptedException error) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void write(String line) {
    try {
      socket.getOutputStream().write((line + "\n").getBytes(StandardCharsets.UTF_8));
    } catch (IOException closed) {
      // The listener sees the same, and ends the application.
    }
  }

  void send(String name, Object value) {
    write(Json.text(Json.object(name, value)));
  }

  private void listen() {
    try (BufferedReader lines = new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8))) {
      for (String line; (line = lines.readLine()) != null; ) {
        JsonNode message = Json.MAPPER.readTree(line);
        String call = message.get("call").asText();
        wasInterrupted = call.equals("interrupt");
        if (wasInterrupted) {
          Application.running().forEach(SparkContext::cancelAllJobs);
        } else if (call.equals("goodbye")) {
          abandoned = null;
        } else {
          calls.add(message);
        }
      }
    } catch (IOException closed) {
      // Partscope has gone.
    }
    inBackground(() -> {
      pause(STOP_MS);
      exit();
    });
    Application.running().forEach(SparkContext::stop);
    exit();
  }

  private void exit() {
    System.out.flush();
    if (abandoned != null) org.apache.commons.io.FileUtils.deleteQuietly(new File(abandoned));
    inBackground(() -> {
      pause(STOP_MS);
      Runtime.getRuntime().halt(0);
    });
    System.exit(0);
  }

  private void followProgress() {
    while (true) {
      pause(PROGRESS_MS);
      for (SparkContext context : Application.running()) {
        double done = 0;
        double all = 0;
        // The tracker is not there yet while the context starts.
        for (int id : context.statusTracker() == null ? new int[0] : context.statusTracker().getActiveStageIds()) {
          scala.Option<SparkStageInfo> stage = context.statusTracker().getStageInfo(id);
          done += stage.isEmpty() ? 0 : stage.get().numCompletedTasks();
          all += stage.isEmpty() ? 0 : stage.get().numTasks();
        }
        if (all > 0) send("progress", done / all);
      }
    }
  }

  void serve(Answerer answerer) throws InterruptedException {
    while (true) {
      JsonNode message = calls.take();
      try {
        Object result = answerer.answer(message.get("call").asText(), message.get("arguments"));
        System.out.flush();
        send("result", result);
      } catch (Throwable error) {
        send("error", Failures.describe(error));
      }
    }
  }
}
