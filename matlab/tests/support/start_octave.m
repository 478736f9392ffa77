function child = start_octave()
    % An interactive Octave with the toolbox set up.
    program = fullfile(OCTAVE_HOME(), 'bin', 'octave-cli');
    child = spawn(program, {'--quiet', '--norc', '--no-history', '-i', '--no-line-editing'});
    type_line(child, sprintf('PS1(''''); addpath(''%s'', ''%s''); eigenbridge.setup', ...
                             checkout('matlab'), checkout('matlab', 'tests', 'support')));
end
