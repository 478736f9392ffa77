function text = printable(text)
    % Spell out control characters, so that a user's text cannot steer a terminal.
    [controls, plain] = regexp(text, '[\x00-\x1f\x7f-\x9f]', 'match', 'split');
    if ~isempty(controls)
        % In Octave's UTF-8, the last byte of such a character is its code.
        spelled = cellfun(@(c) sprintf('\\x%02x', double(c(end))), controls, ...
                          'UniformOutput', false);
        pieces = [plain; spelled, {''}];
        text = [pieces{:}];
    end
end
