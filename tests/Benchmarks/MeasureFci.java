import edu.cmu.tetrad.data.*;
import edu.cmu.tetrad.graph.*;
import edu.cmu.tetrad.search.Fci;
import edu.cmu.tetrad.search.test.IndTestFisherZ;
import java.io.*;
import java.nio.file.*;
import java.util.*;
import java.util.stream.*;

/** Runs Tetrad's FCI on a CSV of measurements for so many seconds. Each run prints a line with its edges and the seconds of the search. */
public class MeasureFci {
    public static void main(String[] arguments) throws Exception {
        List<String> lines = Files.readAllLines(Path.of(arguments[0]));
        List<Node> nodes = Stream.of(lines.get(0).split(",")).<Node>map(ContinuousVariable::new).toList();
        double[][] rows = lines.stream().skip(1)
            .map(line -> Stream.of(line.split(",")).mapToDouble(Double::parseDouble).toArray()).toArray(double[][]::new);
        DataSet data = new BoxDataSet(new DoubleDataBox(rows), nodes);

        // Tetrad logs to the standard output.
        PrintStream results = System.out;
        System.setOut(new PrintStream(OutputStream.nullOutputStream()));
        long end = System.nanoTime() + Long.parseLong(arguments[1]) * 1_000_000_000L;
        do {
            long start = System.nanoTime();
            Graph graph = new Fci(new IndTestFisherZ(new CovarianceMatrix(data), 0.01)).search();
            double seconds = (System.nanoTime() - start) / 1e9;
            String edges = graph.getEdges().stream().map(MeasureFci::quoted).collect(Collectors.joining(", "));
            results.println("{\"Seconds\": " + seconds + ", \"Edges\": [" + edges + "]}");
        } while (System.nanoTime() < end);
    }

    private static String quoted(Edge edge) {
        String marks = mark(edge.getEndpoint1(), "<") + "-" + mark(edge.getEndpoint2(), ">");
        return "\"" + edge.getNode1() + " " + marks + " " + edge.getNode2() + "\"";
    }

    private static String mark(Endpoint end, String arrow) {
        return end == Endpoint.ARROW ? arrow : end == Endpoint.CIRCLE ? "o" : "-";
    }
}
