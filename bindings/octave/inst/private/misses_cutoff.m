function answer = misses_cutoff(result, options)
% Whether a search has no point that beats the option cutoff. It may still have met a worse one.
table = call_library('options', struct(), options, []);
cutoff = str2double(table(strcmp({table.name}, 'cutoff')).value);
answer = isnan(result.objective) || result.objective >= cutoff;
end
