function write(content, filename, varargin)
    % EIGENBRIDGE.WRITE  Store a problem or a result in a file.
    %
    %   EIGENBRIDGE.WRITE(PROBLEM, FILENAME) writes SDPA sparse, to a name that ends in
    %   .dat-s or .sdpa. EIGENBRIDGE.WRITE(RESULT, FILENAME) writes .json or .mat.
    %   A further .gz compresses the file. After an error, an existing file is as it was.
    %   The option 'Server' is as in EIGENBRIDGE.SOLVE.
    %
    %   Example:
    %     P = eigenbridge.symmetric(2);
    %     name = [tempname(), '.dat-s'];
    %     eigenbridge.write(eigenbridge.minimize(trace(P), P >= eye(2)), name);
    %     delete(name);
    %
    %   See also EIGENBRIDGE.READ, EIGENBRIDGE.SOLVE.

    if nargin < 2 || ~isscalar(content) || ~any(isfield(content, {'outline', 'objective_dual'}))
        eigenbridge.internal.reject('Give a problem or a result, and then a file name.');
    end
    filename = eigenbridge.internal.as_text(filename, 'The file name');
    options = eigenbridge.internal.parse_options(varargin);
    if isfield(content, 'outline')
        [outline, numbers, bytes] = deal(['task{', content.outline, '}'], ...
                                         content.numbers, content.bytes);
    else
        [outline, numbers] = eigenbridge.internal.pack_result(content);
        bytes = [];
    end
    [~, name, extension] = fileparts(filename);
    numbers = [eigenbridge.internal.pack_text([name, extension]); numbers];
    response = eigenbridge.internal.ask('EncodeFile', options.server, ...
                                        ['name ', outline], numbers, bytes);
    replace_file(filename, response.content);
end

function replace_file(filename, bytes)
    folder = fileparts(filename);
    [~, unique_name] = fileparts(tempname());
    draft = fullfile(folder, ['.eigenbridge-', unique_name]);
    if isfolder(filename)
        cannot_write(filename, 'it is a folder');
    elseif isfile(filename)
        % Renaming would replace even a file that is protected from writing.
        fclose(opened(filename, 'r+', filename));
    end
    file = opened(draft, 'w', filename);
    guard = onCleanup(@() discard(draft));
    fwrite(file, bytes, 'uint8');
    complete = fseek(file, 0, 'eof') == 0 && ftell(file) == numel(bytes);
    if fclose(file) ~= 0 || ~complete
        cannot_write(filename, 'the disk did not take all of it');
    end
    if eigenbridge.internal.is_octave()
        % Octave's movefile would hand the names to a shell.
        [status, cause] = rename(draft, filename);
        moved = status == 0;
    else
        [moved, cause] = movefile(draft, filename);
    end
    if ~moved
        cannot_write(filename, cause);
    end
end

function file = opened(name, mode, filename)
    [file, cause] = fopen(name, mode);
    if file < 0
        cannot_write(filename, cause);
    end
end

function discard(draft)
    if isfile(draft)
        delete(draft);
    end
end

function cannot_write(filename, cause)
    eigenbridge.internal.reject('Cannot write %s: %s.', filename, cause);
end
