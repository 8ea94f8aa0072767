# The GitHub App. dist/ is committed and needs no packages, so there is nothing to install or build.
FROM node:24-slim
WORKDIR /app
COPY dist dist
COPY LICENSE LICENSE
ENV NODE_ENV=production HOST=0.0.0.0 PORT=3000
USER node
EXPOSE 3000
HEALTHCHECK CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/healthz`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["node", "dist/cli.js"]
CMD ["app"]
