apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: renderfarm
  labels: {app.kubernetes.io/name: renderfarm}
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: renderfarm}
  podMetricsEndpoints:
    - port: api
      interval: 10s
      scheme: https
      tlsConfig:
        serverName: renderfarm
        ca:
          secret: {name: renderfarm-tls, key: ca.crt}
    - port: metrics
