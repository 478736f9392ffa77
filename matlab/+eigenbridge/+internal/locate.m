function location = locate(part)
    % The path of the 'client' jar or the 'server' folder.
    toolbox = fileparts(fileparts(fileparts(mfilename('fullpath'))));
    if isfolder(fullfile(toolbox, 'server'))
        % A package carries both.
        folders = struct('client', toolbox, 'server', toolbox);
    else
        checkout = fileparts(toolbox);
        folders = struct('client', fullfile(checkout, 'clients', 'java', 'target'), ...
                         'server', fullfile(checkout, 'server', 'service', 'target'));
    end
    names = struct('client', 'eigenbridge-client.jar', 'server', 'server');
    location = fullfile(folders.(part), names.(part));
end
