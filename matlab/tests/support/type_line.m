function type_line(child, line)
    % Give a child Octave a command.
    fprintf(child.input, '%s; fflush(1);\n', line);
    fflush(child.input);
end
