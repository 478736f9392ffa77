function server = start_server(address, varargin)
    % A shared server with further flags, which lasts as long as SERVER. Port 0 is any free one.
    server = spawn('/bin/sh', [{'-c', 'exec "$@" 2>/dev/null', 'sh', checkout('eigenbridge'), ...
                                'serve', '--listen', address}, varargin]);
    server.address = expect(server, 'listening on (\S+)\n');
end
