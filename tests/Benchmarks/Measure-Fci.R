# Runs pcalg's FCI on a CSV of measurements for so many seconds. Each run prints a line with its edges and the seconds of the search.
arguments <- commandArgs(trailingOnly = TRUE)
.libPaths(c(arguments[1], .libPaths()))
suppressMessages(library(pcalg))
data <- read.csv(arguments[2])
end <- Sys.time() + as.numeric(arguments[3])
repeat {
    start <- Sys.time()
    marks <- fci(list(C = cor(data), n = nrow(data)), gaussCItest, 0.01, names(data), skel.method = "stable.fast",
                 selectionBias = FALSE)@amat
    seconds <- as.numeric(Sys.time() - start, units = "secs")
    pairs <- which(marks != 0 & upper.tri(marks), arr.ind = TRUE)
    edges <- sprintf('"%s %s-%s %s"', names(data)[pairs[, 1]], c("o", "<", "-")[t(marks)[pairs]], c("o", ">", "-")[marks[pairs]],
                     names(data)[pairs[, 2]])
    cat(sprintf('{"Seconds": %f, "Edges": [%s]}\n', seconds, paste(edges, collapse = ", ")))
    flush(stdout())
    if (Sys.time() > end) break
}
