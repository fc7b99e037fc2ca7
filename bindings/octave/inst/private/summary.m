function text = summary(result)
% The lines that end a solve's log.
text = sprintf('Status     %s: %s\n', result.status, result.reason);
if isfinite(result.objective)
    text = [text sprintf('Objective  %.10g\n', result.objective)];
end
if isfinite(result.bound)
    text = [text sprintf('Bound      %.10g\n', result.bound)];
end
text = [text sprintf('Effort     %d nodes, %.3f s\n', result.nodes, result.seconds)];
if ~isempty(result.explanation)
    text = [text sprintf('\n%s', result.explanation.text)];
end
if ~isempty(result.report_path)
    text = [text sprintf('Report     %s\n', result.report_path)];
end
end
