function token = expect(child, pattern)
    % Read a child's output until it matches a pattern, and return the first token.
    seen = '';
    token = {};
    started = tic();
    while isempty(token)
        assert(toc(started) < 45, 'no "%s" in: %s', pattern, seen);
        pause(0.02);
        fclear(child.output);
        seen = [seen, fread(child.output, Inf, '*char')']; %#ok<AGROW>
        token = regexp(seen, pattern, 'tokens', 'once');
    end
    token = token{1};
end
