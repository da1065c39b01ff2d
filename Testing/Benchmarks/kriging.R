# Ordinary kriging by gstat with a fitted variogram and 64 neighbours. The argument is a folder.
# For each N.known (x, y, f) and N.wanted (x, y) there it writes N.found: values and standard deviations.
# N.seconds has the time of the variogram and that of the kriging.
suppressMessages(library(gstat))
folder <- commandArgs(TRUE)[1]
for (path in list.files(folder, "known$", full.names = TRUE)) {
  known <- read.table(path, col.names = c("x", "y", "f"))
  known <- aggregate(f ~ x + y, known, mean)
  wanted <- read.table(sub("known$", "wanted", path), col.names = c("x", "y"))
  fitting <- system.time({
    empirical <- variogram(f ~ 1, ~ x + y, known[sample.int(nrow(known), min(nrow(known), 5000)), ])
    model <- tryCatch(suppressWarnings(fit.variogram(empirical, vgm(c("Exp", "Sph")))), error = function(e) NULL)
    if (is.null(model) || any(model$range < 0) || sum(model$psill) <= 0) { # gstat's own first guess
      model <- vgm(mean(tail(empirical$gamma, 5)), "Exp", max(empirical$dist) / 3, mean(head(empirical$gamma, 3)))
    }
  })
  predicting <- system.time(found <- krige(f ~ 1, ~ x + y, known, wanted, model, nmax = 64, debug.level = 0))
  write.table(cbind(found$var1.pred, sqrt(pmax(found$var1.var, 0))), sub("known$", "found", path),
              row.names = FALSE, col.names = FALSE)
  write(c(fitting[["elapsed"]], predicting[["elapsed"]]), sub("known$", "seconds", path))
}
