apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: renderfarm-node
  labels: {app.kubernetes.io/name: renderfarm}
spec:
  scaleTargetRef:
    name: renderfarm-node
  minReplicaCount: 0
  maxReplicaCount: 100
  pollingInterval: 10
  cooldownPeriod: 300
  # While Prometheus has no figures, work goes on slowly rather than not at all.
  fallback: {failureThreshold: 3, replicas: 2}
  triggers:
    - type: prometheus
      metadata:
        serverAddress: http://prometheus-operated.monitoring:9090
        # If this Prometheus watches several farms, add {namespace="..."} to both metrics.
        query: max(renderfarm_tasks_queued + renderfarm_tasks_running)
        ignoreNullValues: "false"
        # Tasks for each node: about a minute's work for four threads.
        threshold: "200"
