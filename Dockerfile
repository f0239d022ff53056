# One image for both roles: the first argument is `coordinator` or `node`. It runs every other command too.

FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY .editorconfig global.json Directory.Build.props Directory.Packages.props README.md ./
COPY src src
RUN dotnet publish src/Cli -c Release -o app && mkdir data

# No shell and no package manager.
FROM mcr.microsoft.com/dotnet/aspnet:10.0-noble-chiseled
COPY --from=build /source/app /app
COPY --from=build --chown=1654:1654 /source/data /data
USER 1654:1654
ENV PATH=/app:/usr/bin RENDERFARM_DATA=/data
WORKDIR /data
EXPOSE 7400 7401
ENTRYPOINT ["/app/renderfarm"]
CMD ["--help"]
